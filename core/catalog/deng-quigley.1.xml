<?xml version="1.0" encoding="UTF-8"?>
<model format="1" name="deng-quigley/1" link="cloglog" period="3">
  <source>Deng and Quigley (2004), Table B2, Model 1</source>
  <caution>Estimated on Freddie Mac loans made from 1976 to 1983. The default multipliers are printed to one digit, and the 10% house-price volatility is our assumption.</caution>
  <range variable="age" low="0" high="195"/>
  <range variable="origination_year" low="1976" high="1983"/>
  <!-- The quadratics in the put turn back near 0.47. -->
  <define name="put">min(put,0.45)</define>
  <!-- The hazards of 100 PSA and 100 SDA over the quarter's three months. -->
  <define name="psa_hazard">-(ln(1-psa)+ln(1-0.002*min(age+1,30))+ln(1-0.002*min(age+2,30)))/12</define>
  <define name="sda_hazard">-(ln(1-sda)+ln(1-(0.0002*min(age+1,30)-0.000095*segment(age+1,60,120)))+ln(1-(0.0002*min(age+2,30)-0.000095*segment(age+2,60,120))))/12</define>
  <equation name="prepay">
    <term coefficient="4.948" std-error="0.041" status="printed">call</term>
    <term coefficient="-6.434" std-error="0.49" status="printed">put</term>
    <term coefficient="1.384" std-error="0.134" status="printed">call^2</term>
    <term coefficient="6.86" std-error="0.618" status="printed">put^2</term>
    <term coefficient="-0.047" std-error="0.00492" status="printed">100*unemployment</term>
    <term coefficient="-0.014" std-error="0.0102" status="printed">divorce</term>
    <term coefficient="0.077" std-error="0.0262" status="printed">(ltv&gt;0.6)*(ltv&lt;=0.75)</term>
    <term coefficient="0.065" std-error="0.0233" status="printed">(ltv&gt;0.75)*(ltv&lt;=0.8)</term>
    <term coefficient="0.123" std-error="0.0252" status="printed">(ltv&gt;0.8)*(ltv&lt;=0.9)</term>
    <term coefficient="0.007" std-error="0.0318" status="printed">ltv&gt;0.9</term>
  </equation>
  <equation name="prepay baseline">
    <term coefficient="3.553" std-error="0.196" status="printed">psa_hazard</term>
  </equation>
  <equation name="default">
    <term coefficient="6.827" std-error="0.365" status="printed">call</term>
    <term coefficient="9.074" std-error="0.976" status="printed">put</term>
    <term coefficient="0.339" std-error="1.13" status="printed">call^2</term>
    <term coefficient="-9.283" std-error="1.28" status="printed">put^2</term>
    <term coefficient="0.003" std-error="0.0429" status="printed">100*unemployment</term>
    <term coefficient="0.356" std-error="0.107" status="printed">divorce</term>
    <term coefficient="2.184" std-error="0.751" status="printed">(ltv&gt;0.6)*(ltv&lt;=0.75)</term>
    <term coefficient="2.539" std-error="0.725" status="printed">(ltv&gt;0.75)*(ltv&lt;=0.8)</term>
    <term coefficient="3.462" std-error="0.72" status="printed">(ltv&gt;0.8)*(ltv&lt;=0.9)</term>
    <term coefficient="3.9" std-error="0.722" status="printed">ltv&gt;0.9</term>
  </equation>
  <equation name="default baseline">
    <term coefficient="0.005" std-error="0.0051" status="printed">sda_hazard</term>
  </equation>
</model>
