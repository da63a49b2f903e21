<?xml version="1.0" encoding="UTF-8"?>
<model format="1" name="overley/alternative">
  <source>Overley (1995), alternative four-state model</source>
  <caution>The thesis prints no estimates for this model: its parameters are yours. It has no defaults.</caution>
  <parameter name="alpha0"/>
  <parameter name="alpha1"/>
  <parameter name="alpha2"/>
  <parameter name="beta0"/>
  <parameter name="gamma0"/>
  <parameter name="gamma1"/>
  <parameter name="gamma2"/>
  <parameter name="gamma3"/>
  <parameter name="gamma4"/>
  <!-- The note rate over the market rate, in percentage points. -->
  <define name="spread">100*(rate-market_rate)</define>
  <define name="excess">max(lag(spread,gamma2)-gamma3,0)</define>
  <define name="seasoning">alpha0+alpha1*max(spread,0)</define>
  <!-- Only those who have never been sensitive can become so, which splits the less sensitive state in two. -->
  <equation name="averse -> sensitive">
    <term coefficient="1">alpha2*seasoning</term>
  </equation>
  <equation name="averse -> never sensitive">
    <term coefficient="1">(1-alpha2)*seasoning</term>
  </equation>
  <equation name="never sensitive -> sensitive">
    <term coefficient="1">seasoning</term>
  </equation>
  <equation name="never sensitive -> prepaid">
    <term coefficient="1">gamma0+gamma4*excess</term>
  </equation>
  <equation name="sensitive -> prepaid">
    <term coefficient="1">gamma0+gamma1*excess</term>
  </equation>
  <equation name="sensitive -> burned out">
    <term coefficient="1">beta0*(1-scheduled_factor)</term>
  </equation>
  <equation name="burned out -> prepaid">
    <term coefficient="1">gamma0+gamma4*excess</term>
  </equation>
</model>
