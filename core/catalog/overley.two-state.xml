<?xml version="1.0" encoding="UTF-8"?>
<model format="1" name="overley/two-state">
  <source>Overley (1995), two-state model</source>
  <caution>Estimated on Ginnie Mae 30-year pools from 1984 to 1993, against the current coupon rather than a mortgage rate. It has no defaults.</caution>
  <range variable="age" low="0" high="120"/>
  <range variable="rate" low="0.065" high="0.155"/>
  <range variable="original_term" low="360" high="360"/>
  <!-- Intensities are per month; the thesis prints their logarithms. gamma2 is in months and gamma3 in points. -->
  <parameter name="gamma0" value="0.00321476827531" status="printed"/>
  <parameter name="gamma1" value="0.0139817831533" status="printed"/>
  <parameter name="gamma2" value="2.73" status="printed"/>
  <parameter name="gamma3" value="1.14" status="printed"/>
  <!-- The note rate over the market rate, in percentage points. -->
  <define name="spread">100*(rate-market_rate)</define>
  <define name="excess">max(lag(spread,gamma2)-gamma3,0)</define>
  <equation name="sensitive -> prepaid">
    <term coefficient="1">gamma0+gamma1*excess</term>
  </equation>
</model>
