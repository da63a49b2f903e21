<?xml version="1.0" encoding="UTF-8"?>
<model format="1" name="lacour-little/baseline" link="logit">
  <source>LaCour-Little, Marschoun and Maxam (2002), baseline logit</source>
  <caution>Estimated on 30-year loans observed from 1992 to 1997, none older than 71 months. Incentive, age and burnout are held within that sample. It has no defaults.</caution>
  <range variable="age" low="0" high="71"/>
  <range variable="original_term" low="360" high="360"/>
  <!-- Outside the sample the fitted curves run wild, so the variables are held at its edges. -->
  <define name="burnout">min(burnout,18.54)</define>
  <define name="incentive">clip(incentive,-0.1425,0.42)</define>
  <define name="held_age">min(age,71)</define>
  <equation name="prepay">
    <term coefficient="-6.78" std-error="0.05" status="printed">1</term>
    <term coefficient="6.4" std-error="0.18" status="printed">incentive</term>
    <term coefficient="17.96" std-error="0.73" status="printed">incentive^2</term>
    <term coefficient="-21.07" std-error="3" status="printed">incentive^3</term>
    <term coefficient="0.093" std-error="0.003" status="printed">held_age</term>
    <term coefficient="-0.0012" std-error="0.0001" status="printed">held_age^2</term>
    <term coefficient="-0.058" std-error="0.009" status="printed">burnout</term>
  </equation>
</model>
