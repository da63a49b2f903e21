<?xml version="1.0" encoding="UTF-8"?>
<model format="1" name="overley/three-state">
  <source>Overley (1995), three-state model</source>
  <caution>Estimated on Ginnie Mae 30-year pools from 1984 to 1993, against the current coupon rather than a mortgage rate. It has no defaults.</caution>
  <range variable="age" low="0" high="120"/>
  <range variable="rate" low="0.065" high="0.155"/>
  <range variable="original_term" low="360" high="360"/>
  <!-- Intensities are per month; the thesis prints their logarithms. gamma2 is in months and gamma3 in points. -->
  <parameter name="alpha0" value="0.0080667871391" status="printed"/>
  <parameter name="alpha1" value="0.0120342322847" status="printed"/>
  <parameter name="gamma0" value="0.0265161844089" status="printed"/>
  <parameter name="gamma1" value="0.0578443208748" status="printed"/>
  <parameter name="gamma2" value="3.25" status="printed"/>
  <parameter name="gamma3" value="1.13" status="printed"/>
  <!-- The note rate over the market rate, in percentage points. -->
  <define name="spread">100*(rate-market_rate)</define>
  <define name="excess">max(lag(spread,gamma2)-gamma3,0)</define>
  <equation name="averse -> sensitive">
    <term coefficient="1">alpha0+alpha1*max(spread,0)</term>
  </equation>
  <equation name="sensitive -> prepaid">
    <term coefficient="1">gamma0+gamma1*excess</term>
  </equation>
</model>
