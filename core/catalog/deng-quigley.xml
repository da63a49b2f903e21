<?xml version="1.0" encoding="UTF-8"?>
<model format="1" name="deng-quigley" link="cloglog" period="3">
  <source>Deng and Quigley (2004), Table B2, Model 3</source>
  <caution>Estimated on Freddie Mac loans made from 1976 to 1983. The default multipliers are printed to one digit, and the 10% house-price volatility is our assumption.</caution>
  <range variable="age" low="0" high="195"/>
  <range variable="origination_year" low="1976" high="1983"/>
  <!-- The quadratics in the put turn back near 0.47. -->
  <define name="put">min(put,0.45)</define>
  <!-- The hazards of 100 PSA and 100 SDA over the quarter's three months. -->
  <define name="psa_hazard">-(ln(1-psa)+ln(1-0.002*min(age+1,30))+ln(1-0.002*min(age+2,30)))/12</define>
  <define name="sda_hazard">-(ln(1-sda)+ln(1-(0.0002*min(age+1,30)-0.000095*segment(age+1,60,120)))+ln(1-(0.0002*min(age+2,30)-0.000095*segment(age+2,60,120))))/12</define>
  <equation name="prepay">
    <term coefficient="6.459" std-error="0.0749" status="printed">call</term>
    <term coefficient="-7.36" std-error="0.498" status="printed">put</term>
    <term coefficient="3.947" std-error="0.184" status="printed">call^2</term>
    <term coefficient="7.978" std-error="0.619" status="printed">put^2</term>
    <term coefficient="-0.063" std-error="0.00504" status="printed">100*unemployment</term>
    <term coefficient="-0.04" std-error="0.0114" status="printed">divorce</term>
    <term coefficient="0.074" std-error="0.0292" status="printed">(ltv&gt;0.6)*(ltv&lt;=0.75)</term>
    <term coefficient="0.069" std-error="0.0262" status="printed">(ltv&gt;0.75)*(ltv&lt;=0.8)</term>
    <term coefficient="0.141" std-error="0.0281" status="printed">(ltv&gt;0.8)*(ltv&lt;=0.9)</term>
    <term coefficient="0.049" std-error="0.0345" status="printed">ltv&gt;0.9</term>
    <term coefficient="-0.036" std-error="0.00216" status="printed">missed</term>
  </equation>
  <equation name="prepay baseline">
    <term coefficient="5.357" std-error="0.338" status="printed">psa_hazard*(group=1)</term>
    <term coefficient="0.587" std-error="0.259" status="printed">psa_hazard*(group=2)</term>
  </equation>
  <equation name="default">
    <term coefficient="4.215" std-error="0.617" status="printed">call</term>
    <term coefficient="9.562" std-error="0.955" status="printed">put</term>
    <term coefficient="-3.701" std-error="1.43" status="printed">call^2</term>
    <term coefficient="-9.888" std-error="1.23" status="printed">put^2</term>
    <term coefficient="0.051" std-error="0.0429" status="printed">100*unemployment</term>
    <term coefficient="0.392" std-error="0.109" status="printed">divorce</term>
    <term coefficient="2.203" std-error="0.754" status="printed">(ltv&gt;0.6)*(ltv&lt;=0.75)</term>
    <term coefficient="2.553" std-error="0.729" status="printed">(ltv&gt;0.75)*(ltv&lt;=0.8)</term>
    <term coefficient="3.459" std-error="0.724" status="printed">(ltv&gt;0.8)*(ltv&lt;=0.9)</term>
    <term coefficient="3.934" std-error="0.724" status="printed">ltv&gt;0.9</term>
    <term coefficient="0.107" std-error="0.0167" status="printed">missed</term>
  </equation>
  <equation name="default baseline">
    <term coefficient="0.002" std-error="0.00213" status="printed">sda_hazard*(group=1)</term>
    <term coefficient="0" status="printed">sda_hazard*(group=2)</term>
  </equation>
  <!-- Group 2 is the "woodheads", who are slow to refinance and never default. -->
  <equation name="share">
    <term coefficient="0.023" status="corrected">2</term>
  </equation>
</model>
