<?xml version="1.0" encoding="UTF-8"?>
<model format="1" name="overley/five-state">
  <source>Overley (1995), five-state model, fitted to the data before 1993</source>
  <caution>Estimated on Ginnie Mae 30-year pools from 1984 to 1993, against the current coupon rather than a mortgage rate. It has no defaults.</caution>
  <range variable="age" low="0" high="120"/>
  <range variable="rate" low="0.065" high="0.155"/>
  <range variable="original_term" low="360" high="360"/>
  <!-- Intensities are per month; the thesis prints their logarithms. gamma2 is in months and gamma3 in points. -->
  <parameter name="alpha0" value="0.00782837754923" status="printed"/>
  <parameter name="alpha1" value="0.042852126867" status="printed"/>
  <parameter name="alpha2" value="0.00609674656552" status="printed"/>
  <parameter name="gamma0" value="0.0262523439657" status="printed"/>
  <parameter name="gamma1" value="0.0441571684197" status="printed"/>
  <parameter name="gamma2" value="2.88" status="printed"/>
  <parameter name="gamma3" value="1.16" status="printed"/>
  <parameter name="gamma4" value="0.00615801988717" status="printed"/>
  <!-- The note rate over the market rate, in percentage points. -->
  <define name="spread">100*(rate-market_rate)</define>
  <define name="excess">max(lag(spread,gamma2)-gamma3,0)</define>
  <equation name="fast averse -> fast sensitive">
    <term coefficient="1">alpha0+alpha1*max(spread,0)</term>
  </equation>
  <equation name="fast sensitive -> prepaid">
    <term coefficient="1">gamma0+gamma1*excess</term>
  </equation>
  <equation name="slow averse -> slow sensitive">
    <term coefficient="1">alpha0+alpha2*max(spread,0)</term>
  </equation>
  <equation name="slow sensitive -> prepaid">
    <term coefficient="1">gamma0+gamma4*excess</term>
  </equation>
  <!-- The thesis gives this share as a logit, -0.34. -->
  <equation name="share">
    <term coefficient="0.415809477065" status="corrected">slow averse</term>
  </equation>
</model>
