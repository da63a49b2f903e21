<?xml version="1.0" encoding="UTF-8"?>
<model format="1" name="schwartz-torous/cubic" link="log" period="3">
  <source>Schwartz and Torous (1993), Model 2</source>
  <caution>Estimated on Freddie Mac 30-year loans observed from 1975 to 1990. Age is held at 64 quarters. Housing variance is set to zero.</caution>
  <range variable="age" low="0" high="192"/>
  <range variable="original_term" low="360" high="360"/>
  <!-- Regions: 0 west, 1 southwest, 2 southeast, 3 northeast, 4 north central. -->
  <define name="held_quarter">min(quarter,64)</define>
  <define name="housing_return">100*(quarter_end_price-1)</define>
  <!-- The paper does not say over what horizon this is measured. -->
  <define name="housing_variance">0</define>
  <define name="slope">market_rate-short_rate</define>
  <define name="rate_change">(100*(market_rate-lag(market_rate,1)))^2</define>
  <define name="rate_volatility">(rate_change+lag(rate_change,1)+lag(rate_change,2))*(1/3)</define>
  <define name="rate_direction">100*(market_rate-lag(market_rate,3))</define>
  <define name="burnout">cumsum(100*max(rate-0.01-market_rate,0))</define>
  <equation name="prepay">
    <term coefficient="-2.096" std-error="0.008" status="printed">region=0</term>
    <term coefficient="-2.379" std-error="0.008" status="printed">region=1</term>
    <term coefficient="-2.372" std-error="0.008" status="printed">region=2</term>
    <term coefficient="-2.282" std-error="0.008" status="printed">region=3</term>
    <term coefficient="-2.241" std-error="0.008" status="printed">region=4</term>
    <term coefficient="0.541" std-error="0.002" status="printed">between(month,4,7)</term>
    <term coefficient="0.434" std-error="0.002" status="printed">between(month,7,10)</term>
    <term coefficient="0.268" std-error="0.004" status="printed">month&gt;=10</term>
    <term coefficient="0.108" std-error="0.004" status="printed">ltv</term>
    <term coefficient="0.000242" std-error="2e-05" status="printed">housing_return</term>
    <term coefficient="-0.964" std-error="0.083" status="printed">housing_variance</term>
    <term coefficient="-2.926" std-error="0.005" status="corrected">market_rate/max(rate,0.01%)</term>
    <term coefficient="0.122" std-error="0.001" status="printed">100*slope</term>
    <term coefficient="0.23" std-error="0.005" status="printed">rate_volatility</term>
    <term coefficient="0.062" std-error="0.001" status="printed">rate_direction</term>
    <term coefficient="-0.00803" std-error="8e-05" status="printed">burnout</term>
    <term coefficient="0.0767" std-error="0.0006" status="printed">held_quarter</term>
    <term coefficient="-0.00172" std-error="2e-05" status="printed">held_quarter^2</term>
    <term coefficient="1.18e-05" std-error="2e-07" status="printed">held_quarter^3</term>
  </equation>
  <equation name="default">
    <term coefficient="-12.84" std-error="0.087" status="printed">region=0</term>
    <term coefficient="-12.16" std-error="0.09" status="printed">region=1</term>
    <term coefficient="-13.52" std-error="0.088" status="printed">region=2</term>
    <term coefficient="-13.83" std-error="0.091" status="printed">region=3</term>
    <term coefficient="-12.94" std-error="0.088" status="printed">region=4</term>
    <term coefficient="0.259" std-error="0.019" status="printed">between(month,4,7)</term>
    <term coefficient="0.257" std-error="0.017" status="printed">between(month,7,10)</term>
    <term coefficient="0.242" std-error="0.017" status="printed">month&gt;=10</term>
    <term coefficient="6.747" std-error="0.079" status="printed">ltv</term>
    <term coefficient="-0.00118" status="corrected">housing_return</term>
    <term coefficient="3.651" std-error="0.769" status="printed">housing_variance</term>
    <term coefficient="-2.179" std-error="0.033" status="printed">market_rate/max(rate,0.01%)</term>
    <term coefficient="0.166" std-error="0.005" status="printed">100*slope</term>
    <term coefficient="0.169" std-error="0.036" status="printed">rate_volatility</term>
    <term coefficient="0.111" std-error="0.01" status="printed">rate_direction</term>
    <term coefficient="0.0113" std-error="0.0004" status="printed">burnout</term>
    <term coefficient="0.1824" std-error="0.006" status="printed">held_quarter</term>
    <term coefficient="-0.00603" std-error="0.00022" status="printed">held_quarter^2</term>
    <term coefficient="5.41e-05" std-error="2.5e-06" status="printed">held_quarter^3</term>
  </equation>
</model>
