<?xml version="1.0" encoding="UTF-8"?>
<model format="1" name="dunsky-ho/2" link="logit">
  <source>Dunsky and Ho (2006), Model 2</source>
  <caution>Estimated on loans made from 1995 to 2006. Model 2 has only age, season and cohort: it ignores rates and credit.</caution>
  <range variable="age" low="0" high="139"/>
  <range variable="origination_year" low="1995" high="2006"/>
  <range variable="fico" low="400" high="850"/>
  <range variable="ltv" low="0" high="2.16"/>
  <range variable="loan_size" low="8800" high="3770000"/>
  <!-- The paper counts age from 0, and its oldest loan is 139 months old. -->
  <define name="months_old">min(age-1,139)</define>
  <equation name="prepay">
    <term coefficient="0.641" std-error="0.008" status="printed">segment(months_old,0,3)</term>
    <term coefficient="0.080" std-error="0.005" status="printed">segment(months_old,3,6)</term>
    <term coefficient="0.104" std-error="0.004" status="printed">segment(months_old,6,9)</term>
    <term coefficient="0.117" std-error="0.003" status="printed">segment(months_old,9,12)</term>
    <term coefficient="-0.007" std-error="0.002" status="printed">segment(months_old,12,18)</term>
    <term coefficient="-0.023" std-error="0.002" status="printed">segment(months_old,18,24)</term>
    <term coefficient="-0.012" std-error="0.002" status="printed">segment(months_old,24,30)</term>
    <term coefficient="0.053" std-error="0.001" status="printed">segment(months_old,30,40)</term>
    <term coefficient="0.072" std-error="0.001" status="printed">segment(months_old,40,50)</term>
    <term coefficient="0.027" std-error="0.001" status="printed">segment(months_old,50,60)</term>
    <term coefficient="-0.008" std-error="0.001" status="printed">segment(months_old,60,90)</term>
    <term coefficient="-0.004" std-error="0.002" status="printed">max(months_old-90,0)</term>
    <term coefficient="0.165" std-error="0.008" status="printed">month=2</term>
    <term coefficient="0.203" std-error="0.008" status="printed">month=3</term>
    <term coefficient="0.122" std-error="0.008" status="printed">month=4</term>
    <term coefficient="0.147" std-error="0.008" status="printed">month=5</term>
    <term coefficient="0.044" std-error="0.008" status="printed">month=6</term>
    <term coefficient="0.067" std-error="0.008" status="printed">month=7</term>
    <term coefficient="0.047" std-error="0.008" status="printed">month=8</term>
    <term coefficient="0.034" std-error="0.008" status="printed">month=9</term>
    <term coefficient="0.268" std-error="0.008" status="printed">month=10</term>
    <term coefficient="0.328" std-error="0.008" status="printed">month=11</term>
    <term coefficient="0.222" std-error="0.008" status="printed">month=12</term>
    <term coefficient="-7.50" std-error="0.03" status="printed">origination_year=1995</term>
    <term coefficient="-7.18" std-error="0.02" status="printed">origination_year=1996</term>
    <term coefficient="-6.76" std-error="0.02" status="printed">origination_year=1997</term>
    <term coefficient="-6.82" std-error="0.02" status="printed">origination_year=1998</term>
    <term coefficient="-6.66" std-error="0.02" status="printed">origination_year=1999</term>
    <term coefficient="-5.94" std-error="0.02" status="printed">origination_year=2000</term>
    <term coefficient="-5.59" std-error="0.02" status="printed">origination_year=2001</term>
    <term coefficient="-5.78" std-error="0.02" status="printed">origination_year=2002</term>
    <term coefficient="-6.58" std-error="0.02" status="printed">origination_year=2003</term>
    <term coefficient="-6.68" std-error="0.02" status="printed">origination_year=2004</term>
    <term coefficient="-7.06" std-error="0.03" status="printed">origination_year=2005</term>
    <term coefficient="-7.02" std-error="0.0560" status="printed">origination_year=2006</term>
    <!-- Any other year, or none, takes the mean of the twelve cohorts. -->
    <term coefficient="-6.63083333333333" status="derived">1-between(origination_year,1995,2007)</term>
  </equation>
  <equation name="default">
    <term coefficient="0.876" std-error="0.064" status="printed">segment(months_old,0,3)</term>
    <term coefficient="0.504" std-error="0.022" status="printed">segment(months_old,3,6)</term>
    <term coefficient="0.005" std-error="0.015" status="printed">segment(months_old,6,9)</term>
    <term coefficient="0.057" std-error="0.013" status="printed">segment(months_old,9,12)</term>
    <term coefficient="0.027" std-error="0.006" status="printed">segment(months_old,12,18)</term>
    <term coefficient="0.005" std-error="0.006" status="printed">segment(months_old,18,24)</term>
    <term coefficient="0.013" std-error="0.006" status="printed">segment(months_old,24,30)</term>
    <term coefficient="0.007" std-error="0.004" status="printed">segment(months_old,30,40)</term>
    <term coefficient="0.024" std-error="0.005" status="printed">segment(months_old,40,50)</term>
    <term coefficient="0.028" std-error="0.006" status="printed">segment(months_old,50,60)</term>
    <term coefficient="0.022" std-error="0.003" status="printed">segment(months_old,60,90)</term>
    <term coefficient="0.014" std-error="0.006" status="printed">max(months_old-90,0)</term>
    <term coefficient="0.035" std-error="0.031" status="printed">month=2</term>
    <term coefficient="-0.061" std-error="0.031" status="printed">month=3</term>
    <term coefficient="-0.267" std-error="0.033" status="printed">month=4</term>
    <term coefficient="-0.403" std-error="0.034" status="printed">month=5</term>
    <term coefficient="-0.395" std-error="0.034" status="printed">month=6</term>
    <term coefficient="-0.321" std-error="0.033" status="printed">month=7</term>
    <term coefficient="-0.178" std-error="0.032" status="printed">month=8</term>
    <term coefficient="-0.202" std-error="0.033" status="printed">month=9</term>
    <term coefficient="-0.117" std-error="0.032" status="printed">month=10</term>
    <term coefficient="-0.107" std-error="0.032" status="printed">month=11</term>
    <term coefficient="0.054" std-error="0.031" status="printed">month=12</term>
    <term coefficient="-11.63" std-error="0.19" status="printed">origination_year=1995</term>
    <term coefficient="-11.36" std-error="0.18" status="printed">origination_year=1996</term>
    <term coefficient="-11.53" std-error="0.18" status="printed">origination_year=1997</term>
    <term coefficient="-11.38" std-error="0.18" status="printed">origination_year=1998</term>
    <term coefficient="-10.72" std-error="0.18" status="printed">origination_year=1999</term>
    <term coefficient="-9.51" std-error="0.18" status="printed">origination_year=2000</term>
    <term coefficient="-10.08" std-error="0.18" status="printed">origination_year=2001</term>
    <term coefficient="-10.19" std-error="0.18" status="printed">origination_year=2002</term>
    <term coefficient="-10.69" std-error="0.18" status="printed">origination_year=2003</term>
    <term coefficient="-10.45" std-error="0.18" status="printed">origination_year=2004</term>
    <term coefficient="-10.55" std-error="0.18" status="printed">origination_year=2005</term>
    <term coefficient="-10.43" std-error="0.2540" status="printed">origination_year=2006</term>
    <!-- Any other year, or none, takes the mean of the twelve cohorts. -->
    <term coefficient="-10.71" status="derived">1-between(origination_year,1995,2007)</term>
  </equation>
</model>
