<?xml version="1.0" encoding="UTF-8"?>
<model format="1" name="lacour-little" link="logit">
  <source>LaCour-Little, Marschoun and Maxam (2002), enhanced logit</source>
  <caution>Estimated on 30-year loans observed from 1992 to 1997, none older than 71 months. Incentive, age and burnout are held within that sample. It has no defaults.</caution>
  <range variable="age" low="0" high="71"/>
  <range variable="original_term" low="360" high="360"/>
  <!-- Outside the sample the fitted curves run wild, so the variables are held at its edges. -->
  <define name="burnout">min(burnout,18.54)</define>
  <define name="incentive">clip(incentive,-0.71,0.42)</define>
  <equation name="prepay">
    <term coefficient="-9.116" std-error="0.179" status="printed">1</term>
    <term coefficient="2.629" std-error="0.2" status="printed">incentive</term>
    <term coefficient="7.08" std-error="0.354" status="printed">max(incentive-0.04,0)</term>
    <term coefficient="-5.485" std-error="0.5" status="printed">max(incentive-0.22,0)</term>
    <term coefficient="0.3676" std-error="0.034" status="printed">min(age,60)</term>
    <term coefficient="-0.0798" status="corrected">max(min(age,60)-6,0)</term>
    <term coefficient="-0.2918" std-error="0.01" status="printed">max(min(age,60)-12,0)</term>
    <term coefficient="-0.185" std-error="0.029" status="printed">max(min(age,24)*min(incentive,0.1)-1,0)</term>
    <term coefficient="-0.01" std-error="0.006" status="printed">burnout</term>
  </equation>
</model>
