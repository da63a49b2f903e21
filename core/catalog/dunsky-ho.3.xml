<?xml version="1.0" encoding="UTF-8"?>
<model format="1" name="dunsky-ho/3" link="logit">
  <source>Dunsky and Ho (2006), Model 3</source>
  <caution>Estimated on loans made from 1995 to 2006. Model 3 has no refinancing incentive: its speeds follow the slope of the curve, not the level of rates.</caution>
  <range variable="age" low="0" high="139"/>
  <range variable="origination_year" low="1995" high="2006"/>
  <range variable="fico" low="400" high="850"/>
  <range variable="ltv" low="0" high="2.16"/>
  <range variable="loan_size" low="8800" high="3770000"/>
  <!-- The paper counts age from 0, and its oldest loan is 139 months old. -->
  <define name="months_old">min(age-1,139)</define>
  <define name="score">fico/100</define>
  <define name="ltv_percent">100*ltv</define>
  <equation name="prepay">
    <term coefficient="0.630" std-error="0.008" status="printed">segment(months_old,0,3)</term>
    <term coefficient="0.070" std-error="0.005" status="printed">segment(months_old,3,6)</term>
    <term coefficient="0.101" std-error="0.004" status="printed">segment(months_old,6,9)</term>
    <term coefficient="0.114" std-error="0.003" status="printed">segment(months_old,9,12)</term>
    <term coefficient="0.000" std-error="0.002" status="printed">segment(months_old,12,18)</term>
    <term coefficient="-0.016" std-error="0.002" status="printed">segment(months_old,18,24)</term>
    <term coefficient="-0.021" std-error="0.002" status="printed">segment(months_old,24,30)</term>
    <term coefficient="0.022" std-error="0.001" status="printed">segment(months_old,30,40)</term>
    <term coefficient="0.048" std-error="0.001" status="printed">segment(months_old,40,50)</term>
    <term coefficient="0.019" std-error="0.001" status="printed">segment(months_old,50,60)</term>
    <term coefficient="-0.002" std-error="0.001" status="printed">segment(months_old,60,90)</term>
    <term coefficient="0.014" std-error="0.002" status="printed">max(months_old-90,0)</term>
    <term coefficient="0.138" std-error="0.008" status="printed">month=2</term>
    <term coefficient="0.234" std-error="0.008" status="printed">month=3</term>
    <term coefficient="0.237" std-error="0.008" status="printed">month=4</term>
    <term coefficient="0.196" std-error="0.008" status="printed">month=5</term>
    <term coefficient="0.096" std-error="0.008" status="printed">month=6</term>
    <term coefficient="0.144" std-error="0.008" status="printed">month=7</term>
    <term coefficient="0.084" std-error="0.008" status="printed">month=8</term>
    <term coefficient="0.031" std-error="0.008" status="printed">month=9</term>
    <term coefficient="0.279" std-error="0.008" status="printed">month=10</term>
    <term coefficient="0.301" std-error="0.008" status="printed">month=11</term>
    <term coefficient="0.223" std-error="0.008" status="printed">month=12</term>
    <term coefficient="-11.77" std-error="0.07" status="printed">origination_year=1995</term>
    <term coefficient="-11.52" std-error="0.07" status="printed">origination_year=1996</term>
    <term coefficient="-11.24" std-error="0.07" status="printed">origination_year=1997</term>
    <term coefficient="-11.46" std-error="0.07" status="printed">origination_year=1998</term>
    <term coefficient="-11.39" std-error="0.07" status="printed">origination_year=1999</term>
    <term coefficient="-10.73" std-error="0.07" status="printed">origination_year=2000</term>
    <term coefficient="-10.82" std-error="0.07" status="printed">origination_year=2001</term>
    <term coefficient="-11.02" std-error="0.07" status="printed">origination_year=2002</term>
    <term coefficient="-11.60" std-error="0.07" status="printed">origination_year=2003</term>
    <term coefficient="-11.29" std-error="0.07" status="printed">origination_year=2004</term>
    <term coefficient="-11.32" std-error="0.07" status="printed">origination_year=2005</term>
    <term coefficient="-11.28" std-error="0.0873" status="printed">origination_year=2006</term>
    <!-- Any other year, or none, takes the mean of the twelve cohorts. -->
    <term coefficient="-11.2866666666667" status="derived">1-between(origination_year,1995,2007)</term>
    <term coefficient="0.0036" std-error="0.0002" status="reassigned">segment(ltv_percent,0,70)</term>
    <term coefficient="-0.0019" std-error="0.0005" status="reassigned">segment(ltv_percent,70,81)</term>
    <term coefficient="-0.0070" std-error="0.0003" status="reassigned">max(ltv_percent-81,0)</term>
    <term coefficient="0.614" std-error="0.011" status="reassigned">segment(score,0,6.35)</term>
    <term coefficient="0.426" std-error="0.011" status="reassigned">segment(score,6.35,6.95)</term>
    <term coefficient="0.060" std-error="0.006" status="reassigned">max(score-6.95,0)</term>
    <term coefficient="0.538" std-error="0.002" status="reassigned">100*slope</term>
  </equation>
  <equation name="default">
    <term coefficient="0.870" std-error="0.064" status="printed">segment(months_old,0,3)</term>
    <term coefficient="0.499" std-error="0.023" status="printed">segment(months_old,3,6)</term>
    <term coefficient="0.002" std-error="0.015" status="printed">segment(months_old,6,9)</term>
    <term coefficient="0.055" std-error="0.013" status="printed">segment(months_old,9,12)</term>
    <term coefficient="0.018" std-error="0.006" status="printed">segment(months_old,12,18)</term>
    <term coefficient="-0.001" std-error="0.006" status="printed">segment(months_old,18,24)</term>
    <term coefficient="0.009" std-error="0.006" status="printed">segment(months_old,24,30)</term>
    <term coefficient="0.000" std-error="0.004" status="printed">segment(months_old,30,40)</term>
    <term coefficient="0.004" std-error="0.005" status="printed">segment(months_old,40,50)</term>
    <term coefficient="0.000" std-error="0.006" status="printed">segment(months_old,50,60)</term>
    <term coefficient="0.004" std-error="0.003" status="printed">segment(months_old,60,90)</term>
    <term coefficient="0.014" std-error="0.006" status="printed">max(months_old-90,0)</term>
    <term coefficient="0.037" std-error="0.031" status="printed">month=2</term>
    <term coefficient="-0.058" std-error="0.031" status="printed">month=3</term>
    <term coefficient="-0.262" std-error="0.033" status="printed">month=4</term>
    <term coefficient="-0.396" std-error="0.034" status="printed">month=5</term>
    <term coefficient="-0.389" std-error="0.034" status="printed">month=6</term>
    <term coefficient="-0.312" std-error="0.033" status="printed">month=7</term>
    <term coefficient="-0.166" std-error="0.032" status="printed">month=8</term>
    <term coefficient="-0.202" std-error="0.033" status="printed">month=9</term>
    <term coefficient="-0.116" std-error="0.032" status="printed">month=10</term>
    <term coefficient="-0.109" std-error="0.032" status="printed">month=11</term>
    <term coefficient="0.050" std-error="0.031" status="printed">month=12</term>
    <term coefficient="-5.41" std-error="0.22" status="printed">origination_year=1995</term>
    <term coefficient="-4.77" std-error="0.21" status="printed">origination_year=1996</term>
    <term coefficient="-4.73" std-error="0.21" status="printed">origination_year=1997</term>
    <term coefficient="-4.53" std-error="0.21" status="printed">origination_year=1998</term>
    <term coefficient="-4.16" std-error="0.21" status="printed">origination_year=1999</term>
    <term coefficient="-3.48" std-error="0.21" status="printed">origination_year=2000</term>
    <term coefficient="-3.72" std-error="0.21" status="printed">origination_year=2001</term>
    <term coefficient="-3.71" std-error="0.21" status="printed">origination_year=2002</term>
    <term coefficient="-4.04" std-error="0.21" status="printed">origination_year=2003</term>
    <term coefficient="-3.90" std-error="0.21" status="printed">origination_year=2004</term>
    <term coefficient="-3.97" std-error="0.21" status="printed">origination_year=2005</term>
    <term coefficient="-3.90" std-error="0.2780" status="printed">origination_year=2006</term>
    <!-- Any other year, or none, takes the mean of the twelve cohorts. -->
    <term coefficient="-4.19333333333333" status="derived">1-between(origination_year,1995,2007)</term>
    <term coefficient="0.0011" std-error="0.0009" status="reassigned">segment(ltv_percent,0,70)</term>
    <term coefficient="0.0193" std-error="0.0021" status="reassigned">segment(ltv_percent,70,81)</term>
    <term coefficient="0.0321" std-error="0.0012" status="reassigned">max(ltv_percent-81,0)</term>
    <term coefficient="-0.939" std-error="0.017" status="reassigned">segment(score,0,6.35)</term>
    <term coefficient="-2.217" std-error="0.043" status="reassigned">segment(score,6.35,6.95)</term>
    <term coefficient="-1.941" std-error="0.057" status="reassigned">max(score-6.95,0)</term>
  </equation>
</model>
