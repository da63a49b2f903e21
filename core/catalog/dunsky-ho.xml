<?xml version="1.0" encoding="UTF-8"?>
<model format="1" name="dunsky-ho" link="logit">
  <source>Dunsky and Ho (2006), Model 4</source>
  <caution>Estimated on loans made from 1995 to 2006. The default equation's FICO, LTV and size coefficients and the prepayment equation's FICO and LTV coefficients are stand-ins that we derived, not the paper's.</caution>
  <range variable="age" low="0" high="139"/>
  <range variable="origination_year" low="1995" high="2006"/>
  <range variable="fico" low="400" high="850"/>
  <range variable="ltv" low="0" high="2.16"/>
  <range variable="loan_size" low="8800" high="3770000"/>
  <!-- The paper counts age from 0, and its oldest loan is 139 months old. -->
  <define name="months_old">min(age-1,139)</define>
  <define name="score">fico/100</define>
  <define name="ltv_percent">100*ltv</define>
  <define name="size_thousands">loan_size/1000</define>
  <define name="rate_ratio">origination_rate/market_rate</define>
  <define name="burnout">cumsum(max(rate_ratio-1.1,0))</define>
  <equation name="prepay">
    <term coefficient="0.630" std-error="0.008" status="printed">segment(months_old,0,3)</term>
    <term coefficient="0.070" std-error="0.004" status="printed">segment(months_old,3,6)</term>
    <term coefficient="0.106" std-error="0.004" status="printed">segment(months_old,6,9)</term>
    <term coefficient="0.114" std-error="0.003" status="printed">segment(months_old,9,12)</term>
    <term coefficient="-0.015" std-error="0.001" status="printed">segment(months_old,12,18)</term>
    <term coefficient="0.002" std-error="0.001" status="printed">segment(months_old,18,24)</term>
    <term coefficient="-0.008" std-error="0.002" status="printed">segment(months_old,24,30)</term>
    <term coefficient="0.028" std-error="0.001" status="printed">segment(months_old,30,40)</term>
    <term coefficient="0.017" std-error="0.001" status="printed">segment(months_old,40,50)</term>
    <term coefficient="0.018" std-error="0.001" status="printed">segment(months_old,50,60)</term>
    <term coefficient="0.011" std-error="0.001" status="printed">segment(months_old,60,90)</term>
    <term coefficient="-0.002" std-error="0.002" status="printed">max(months_old-90,0)</term>
    <term coefficient="0.107" std-error="0.007" status="printed">month=2</term>
    <term coefficient="0.165" std-error="0.007" status="printed">month=3</term>
    <term coefficient="0.168" std-error="0.007" status="printed">month=4</term>
    <term coefficient="0.218" std-error="0.007" status="printed">month=5</term>
    <term coefficient="0.138" std-error="0.008" status="printed">month=6</term>
    <term coefficient="0.130" std-error="0.008" status="printed">month=7</term>
    <term coefficient="0.110" std-error="0.008" status="printed">month=8</term>
    <term coefficient="0.043" std-error="0.008" status="printed">month=9</term>
    <term coefficient="0.188" std-error="0.007" status="printed">month=10</term>
    <term coefficient="0.216" std-error="0.007" status="printed">month=11</term>
    <term coefficient="0.173" std-error="0.007" status="printed">month=12</term>
    <term coefficient="-13.66" std-error="0.17" status="printed">origination_year=1995</term>
    <term coefficient="-13.42" std-error="0.17" status="printed">origination_year=1996</term>
    <term coefficient="-13.18" std-error="0.17" status="printed">origination_year=1997</term>
    <term coefficient="-13.10" std-error="0.17" status="printed">origination_year=1998</term>
    <term coefficient="-13.14" std-error="0.17" status="printed">origination_year=1999</term>
    <term coefficient="-12.83" std-error="0.17" status="printed">origination_year=2000</term>
    <term coefficient="-12.71" std-error="0.17" status="printed">origination_year=2001</term>
    <term coefficient="-12.90" std-error="0.17" status="printed">origination_year=2002</term>
    <term coefficient="-12.97" std-error="0.17" status="printed">origination_year=2003</term>
    <term coefficient="-12.85" std-error="0.17" status="printed">origination_year=2004</term>
    <term coefficient="-12.81" std-error="0.17" status="printed">origination_year=2005</term>
    <term coefficient="-12.97" std-error="0.1768" status="printed">origination_year=2006</term>
    <!-- Any other year, or none, takes the mean of the twelve cohorts. -->
    <term coefficient="-13.045" status="derived">1-between(origination_year,1995,2007)</term>
    <term coefficient="3.535" std-error="0.181" status="printed">segment(rate_ratio,0,0.9)*(burnout&lt;0.2)</term>
    <term coefficient="5.195" std-error="0.058" status="printed">segment(rate_ratio,0.9,1.05)*(burnout&lt;0.2)</term>
    <term coefficient="5.553" std-error="0.152" status="printed">segment(rate_ratio,1.05,1.1)*(burnout&lt;0.2)</term>
    <term coefficient="4.765" std-error="0.208" status="printed">segment(rate_ratio,1.1,1.15)*(burnout&lt;0.2)</term>
    <term coefficient="0.789" std-error="0.539" status="printed">segment(rate_ratio,1.15,1.2)*(burnout&lt;0.2)</term>
    <term coefficient="0.000" status="printed">max(rate_ratio-1.2,0)*(burnout&lt;0.2)</term>
    <term coefficient="2.676" std-error="0.198" status="printed">segment(rate_ratio,0,0.9)*between(burnout,0.2,0.7)</term>
    <term coefficient="12.114" std-error="0.641" status="printed">segment(rate_ratio,0.9,1.05)*between(burnout,0.2,0.7)</term>
    <term coefficient="0.674" std-error="0.755" status="printed">segment(rate_ratio,1.05,1.1)*between(burnout,0.2,0.7)</term>
    <term coefficient="3.493" std-error="0.416" status="printed">segment(rate_ratio,1.1,1.15)*between(burnout,0.2,0.7)</term>
    <term coefficient="-0.176" std-error="0.297" status="printed">segment(rate_ratio,1.15,1.2)*between(burnout,0.2,0.7)</term>
    <term coefficient="4.767" std-error="0.260" status="printed">max(rate_ratio-1.2,0)*between(burnout,0.2,0.7)</term>
    <term coefficient="2.715" std-error="0.223" status="printed">segment(rate_ratio,0,0.9)*between(burnout,0.7,1.2)</term>
    <term coefficient="9.319" std-error="0.974" status="printed">segment(rate_ratio,0.9,1.05)*between(burnout,0.7,1.2)</term>
    <term coefficient="8.952" std-error="1.022" status="printed">segment(rate_ratio,1.05,1.1)*between(burnout,0.7,1.2)</term>
    <term coefficient="1.431" std-error="0.603" status="printed">segment(rate_ratio,1.1,1.15)*between(burnout,0.7,1.2)</term>
    <term coefficient="0.550" std-error="0.433" status="printed">segment(rate_ratio,1.15,1.2)*between(burnout,0.7,1.2)</term>
    <term coefficient="2.965" std-error="0.168" status="printed">max(rate_ratio-1.2,0)*between(burnout,0.7,1.2)</term>
    <term coefficient="2.835" std-error="0.295" status="printed">segment(rate_ratio,0,0.9)*between(burnout,1.2,1.7)</term>
    <term coefficient="5.949" std-error="1.677" status="printed">segment(rate_ratio,0.9,1.05)*between(burnout,1.2,1.7)</term>
    <term coefficient="14.811" std-error="1.673" status="printed">segment(rate_ratio,1.05,1.1)*between(burnout,1.2,1.7)</term>
    <term coefficient="5.636" std-error="0.997" status="printed">segment(rate_ratio,1.1,1.15)*between(burnout,1.2,1.7)</term>
    <term coefficient="-2.954" std-error="0.516" status="printed">segment(rate_ratio,1.15,1.2)*between(burnout,1.2,1.7)</term>
    <term coefficient="1.873" std-error="0.175" status="printed">max(rate_ratio-1.2,0)*between(burnout,1.2,1.7)</term>
    <term coefficient="4.514" std-error="0.357" status="printed">segment(rate_ratio,0,0.9)*(burnout&gt;=1.7)</term>
    <term coefficient="-5.485" std-error="2.070" status="printed">segment(rate_ratio,0.9,1.05)*(burnout&gt;=1.7)</term>
    <term coefficient="15.487" std-error="1.304" status="printed">segment(rate_ratio,1.05,1.1)*(burnout&gt;=1.7)</term>
    <term coefficient="4.313" std-error="0.824" status="printed">segment(rate_ratio,1.1,1.15)*(burnout&gt;=1.7)</term>
    <term coefficient="2.383" std-error="0.479" status="printed">segment(rate_ratio,1.15,1.2)*(burnout&gt;=1.7)</term>
    <term coefficient="-0.148" std-error="0.061" status="printed">max(rate_ratio-1.2,0)*(burnout&gt;=1.7)</term>
    <term coefficient="0.216" std-error="0.002" status="reassigned">100*slope</term>
    <term coefficient="0.0117" std-error="0.0006" status="reassigned">segment(size_thousands,0,50)</term>
    <term coefficient="0.0067" std-error="0.0001" status="reassigned">segment(size_thousands,50,150)</term>
    <term coefficient="0.0023" std-error="0.0001" status="reassigned">segment(size_thousands,150,250)</term>
    <term coefficient="-0.0001" status="reassigned">max(size_thousands-250,0)</term>
    <term coefficient="0.171" status="derived">segment(score,0,6.35)</term>
    <term coefficient="0.118" status="derived">segment(score,6.35,6.95)</term>
    <term coefficient="0.017" status="derived">max(score-6.95,0)</term>
    <term coefficient="0.0036" status="derived">segment(ltv_percent,0,70)</term>
    <term coefficient="-0.0019" status="derived">segment(ltv_percent,70,81)</term>
    <term coefficient="-0.0070" status="derived">max(ltv_percent-81,0)</term>
  </equation>
  <equation name="default">
    <term coefficient="1.215" std-error="0.060" status="printed">segment(months_old,0,3)</term>
    <term coefficient="0.531" std-error="0.015" status="printed">segment(months_old,3,6)</term>
    <term coefficient="-0.003" std-error="0.010" status="printed">segment(months_old,6,9)</term>
    <term coefficient="0.037" std-error="0.009" status="printed">segment(months_old,9,12)</term>
    <term coefficient="0.014" std-error="0.004" status="printed">segment(months_old,12,18)</term>
    <term coefficient="-0.006" std-error="0.004" status="printed">segment(months_old,18,24)</term>
    <term coefficient="0.004" std-error="0.004" status="printed">segment(months_old,24,30)</term>
    <term coefficient="-0.003" std-error="0.003" status="printed">segment(months_old,30,40)</term>
    <term coefficient="-0.003" std-error="0.003" status="printed">segment(months_old,40,50)</term>
    <term coefficient="-0.008" std-error="0.004" status="printed">segment(months_old,50,60)</term>
    <term coefficient="0.004" std-error="0.002" status="printed">segment(months_old,60,90)</term>
    <term coefficient="0.016" std-error="0.005" status="printed">max(months_old-90,0)</term>
    <term coefficient="0.013" std-error="0.021" status="printed">month=2</term>
    <term coefficient="-0.104" std-error="0.021" status="printed">month=3</term>
    <term coefficient="-0.333" std-error="0.023" status="printed">month=4</term>
    <term coefficient="-0.452" std-error="0.023" status="printed">month=5</term>
    <term coefficient="-0.427" std-error="0.023" status="printed">month=6</term>
    <term coefficient="-0.354" std-error="0.023" status="printed">month=7</term>
    <term coefficient="-0.245" std-error="0.022" status="printed">month=8</term>
    <term coefficient="-0.208" std-error="0.022" status="printed">month=9</term>
    <term coefficient="-0.158" std-error="0.022" status="printed">month=10</term>
    <term coefficient="-0.142" std-error="0.022" status="printed">month=11</term>
    <term coefficient="0.014" std-error="0.021" status="printed">month=12</term>
    <term coefficient="-7.25" std-error="0.20" status="printed">origination_year=1995</term>
    <term coefficient="-6.60" std-error="0.20" status="printed">origination_year=1996</term>
    <term coefficient="-6.54" std-error="0.19" status="printed">origination_year=1997</term>
    <term coefficient="-6.27" std-error="0.19" status="printed">origination_year=1998</term>
    <term coefficient="-5.99" std-error="0.19" status="printed">origination_year=1999</term>
    <term coefficient="-5.52" std-error="0.19" status="printed">origination_year=2000</term>
    <term coefficient="-5.60" std-error="0.19" status="printed">origination_year=2001</term>
    <term coefficient="-5.68" std-error="0.19" status="printed">origination_year=2002</term>
    <term coefficient="-6.01" std-error="0.19" status="printed">origination_year=2003</term>
    <term coefficient="-6.02" std-error="0.19" status="printed">origination_year=2004</term>
    <term coefficient="-6.02" std-error="0.20" status="printed">origination_year=2005</term>
    <term coefficient="-6.04" std-error="0.2340" status="printed">origination_year=2006</term>
    <!-- Any other year, or none, takes the mean of the twelve cohorts. -->
    <term coefficient="-6.12833333333333" status="derived">1-between(origination_year,1995,2007)</term>
    <term coefficient="-0.662" status="derived">segment(score,0,6.35)</term>
    <term coefficient="-1.728" status="derived">segment(score,6.35,6.95)</term>
    <term coefficient="-1.753" status="derived">max(score-6.95,0)</term>
    <term coefficient="0.00642" status="derived">segment(ltv_percent,0,70)</term>
    <term coefficient="0.00918" status="derived">segment(ltv_percent,70,81)</term>
    <term coefficient="0.01526" status="derived">max(ltv_percent-81,0)</term>
    <term coefficient="0.00000" status="derived">segment(size_thousands,0,50)</term>
    <term coefficient="-0.00424" status="derived">segment(size_thousands,50,150)</term>
    <term coefficient="-0.00197" status="derived">segment(size_thousands,150,250)</term>
    <term coefficient="-0.00085" status="derived">max(size_thousands-250,0)</term>
  </equation>
</model>
