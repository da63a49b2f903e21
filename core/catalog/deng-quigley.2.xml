<?xml version="1.0" encoding="UTF-8"?>
<model format="1" name="deng-quigley/2" link="cloglog" period="3">
  <source>Deng and Quigley (2004), Table B2, Model 2</source>
  <caution>Estimated on Freddie Mac loans made from 1976 to 1983. The default multipliers are printed to one digit, and the 10% house-price volatility is our assumption.</caution>
  <range variable="age" low="0" high="195"/>
  <range variable="origination_year" low="1976" high="1983"/>
  <!-- The quadratics in the put turn back near 0.47. -->
  <define name="put">min(put,0.45)</define>
  <!-- The hazards of 100 PSA and 100 SDA over the quarter's three months. -->
  <define name="psa_hazard">-(ln(1-psa)+ln(1-0.002*min(age+1,30))+ln(1-0.002*min(age+2,30)))/12</define>
  <define name="sda_hazard">-(ln(1-sda)+ln(1-(0.0002*min(age+1,30)-0.000095*segment(age+1,60,120)))+ln(1-(0.0002*min(age+2,30)-0.000095*segment(age+2,60,120))))/12</define>
  <equation name="prepay">
    <term coefficient="6.295" std-error="0.0682" status="printed">call</term>
    <term coefficient="-7.305" std-error="0.491" status="printed">put</term>
    <term coefficient="3.479" std-error="0.16" status="printed">call^2</term>
    <term coefficient="7.859" std-error="0.616" status="printed">put^2</term>
    <term coefficient="-0.061" std-error="0.00499" status="printed">100*unemployment</term>
    <term coefficient="-0.031" std-error="0.0107" status="printed">divorce</term>
    <term coefficient="0.076" std-error="0.0274" status="printed">(ltv&gt;0.6)*(ltv&lt;=0.75)</term>
    <term coefficient="0.072" std-error="0.0244" status="printed">(ltv&gt;0.75)*(ltv&lt;=0.8)</term>
    <term coefficient="0.146" std-error="0.0262" status="printed">(ltv&gt;0.8)*(ltv&lt;=0.9)</term>
    <term coefficient="0.041" std-error="0.032" status="printed">ltv&gt;0.9</term>
    <term coefficient="-0.041" std-error="0.00186" status="printed">missed</term>
  </equation>
  <equation name="prepay baseline">
    <term coefficient="4.964" std-error="0.286" status="printed">psa_hazard</term>
  </equation>
  <equation name="default">
    <term coefficient="4.315" std-error="0.608" status="printed">call</term>
    <term coefficient="8.993" std-error="0.936" status="printed">put</term>
    <term coefficient="-4.75" std-error="1.41" status="printed">call^2</term>
    <term coefficient="-9.471" std-error="1.23" status="printed">put^2</term>
    <term coefficient="0.052" std-error="0.0433" status="printed">100*unemployment</term>
    <term coefficient="0.382" std-error="0.108" status="printed">divorce</term>
    <term coefficient="2.204" std-error="0.752" status="printed">(ltv&gt;0.6)*(ltv&lt;=0.75)</term>
    <term coefficient="2.546" std-error="0.725" status="printed">(ltv&gt;0.75)*(ltv&lt;=0.8)</term>
    <term coefficient="3.475" std-error="0.721" status="printed">(ltv&gt;0.8)*(ltv&lt;=0.9)</term>
    <term coefficient="3.915" std-error="0.722" status="printed">ltv&gt;0.9</term>
    <term coefficient="0.087" std-error="0.0157" status="printed">missed</term>
  </equation>
  <equation name="default baseline">
    <term coefficient="0.002" std-error="0.00211" status="printed">sda_hazard</term>
  </equation>
</model>
