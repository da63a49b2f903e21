<?xml version="1.0" encoding="UTF-8"?>
<model format="1" name="schwartz-torous" link="log" period="3">
  <source>Schwartz and Torous (1993), Model 1</source>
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
    <term coefficient="0" status="derived">region=0</term>
    <term coefficient="-0.285" std-error="0.003" status="printed">region=1</term>
    <term coefficient="-0.277" std-error="0.003" status="printed">region=2</term>
    <term coefficient="-0.185" std-error="0.003" status="printed">region=3</term>
    <term coefficient="-0.144" std-error="0.002" status="printed">region=4</term>
    <term coefficient="0.536" std-error="0.002" status="printed">between(month,4,7)</term>
    <term coefficient="0.459" std-error="0.002" status="printed">between(month,7,10)</term>
    <term coefficient="0.311" std-error="0.002" status="printed">month&gt;=10</term>
    <term coefficient="0.103" std-error="0.004" status="printed">ltv</term>
    <term coefficient="0.000225" std-error="2e-05" status="printed">housing_return</term>
    <term coefficient="-0.913" std-error="0.083" status="printed">housing_variance</term>
    <term coefficient="-2.917" std-error="0.005" status="printed">market_rate/max(rate,0.01%)</term>
    <term coefficient="0.107" std-error="0.001" status="printed">100*slope</term>
    <term coefficient="0.239" std-error="0.005" status="printed">rate_volatility</term>
    <term coefficient="0.068" std-error="0.001" status="printed">rate_direction</term>
    <term coefficient="-0.00899" std-error="0.00011" status="printed">burnout</term>
  </equation>
  <equation name="prepay baseline">
    <term coefficient="0.176" std-error="0.001" status="printed">between(held_quarter,1,5)</term>
    <term coefficient="0.265" std-error="0.002" status="printed">between(held_quarter,5,9)</term>
    <term coefficient="0.28" std-error="0.002" status="printed">between(held_quarter,9,13)</term>
    <term coefficient="0.26" std-error="0.002" status="printed">between(held_quarter,13,17)</term>
    <term coefficient="0.294" std-error="0.003" status="printed">between(held_quarter,17,21)</term>
    <term coefficient="0.428" std-error="0.004" status="printed">between(held_quarter,21,25)</term>
    <term coefficient="0.438" std-error="0.004" status="printed">between(held_quarter,25,29)</term>
    <term coefficient="0.417" std-error="0.004" status="printed">between(held_quarter,29,33)</term>
    <term coefficient="0.373" std-error="0.003" status="printed">between(held_quarter,33,37)</term>
    <term coefficient="0.364" std-error="0.004" status="printed">between(held_quarter,37,41)</term>
    <term coefficient="0.342" std-error="0.003" status="printed">between(held_quarter,41,45)</term>
    <term coefficient="0.346" std-error="0.004" status="printed">between(held_quarter,45,49)</term>
    <term coefficient="0.345" std-error="0.004" status="printed">between(held_quarter,49,53)</term>
    <term coefficient="0.344" std-error="0.004" status="printed">between(held_quarter,53,57)</term>
    <term coefficient="0.369" std-error="0.005" status="printed">between(held_quarter,57,61)</term>
    <term coefficient="0.38" std-error="0.011" status="printed">between(held_quarter,61,65)</term>
  </equation>
  <equation name="default">
    <term coefficient="0" status="derived">region=0</term>
    <term coefficient="0.678" std-error="0.023" status="printed">region=1</term>
    <term coefficient="-0.69" std-error="0.023" status="printed">region=2</term>
    <term coefficient="-1.002" std-error="0.033" status="printed">region=3</term>
    <term coefficient="-0.107" std-error="0.018" status="printed">region=4</term>
    <term coefficient="0.277" std-error="0.019" status="printed">between(month,4,7)</term>
    <term coefficient="0.289" std-error="0.017" status="printed">between(month,7,10)</term>
    <term coefficient="0.293" std-error="0.018" status="printed">month&gt;=10</term>
    <term coefficient="6.762" std-error="0.079" status="printed">ltv</term>
    <term coefficient="-0.0013" std-error="0.00013" status="printed">housing_return</term>
    <term coefficient="3.79" std-error="0.766" status="printed">housing_variance</term>
    <term coefficient="-2.16" std-error="0.034" status="printed">market_rate/max(rate,0.01%)</term>
    <term coefficient="0.171" std-error="0.005" status="printed">100*slope</term>
    <term coefficient="0.162" std-error="0.036" status="printed">rate_volatility</term>
    <term coefficient="0.105" std-error="0.01" status="printed">rate_direction</term>
    <term coefficient="0.012" std-error="0.0004" status="printed">burnout</term>
  </equation>
  <equation name="default baseline">
    <term coefficient="5.19e-06" std-error="4.2e-07" status="printed">between(held_quarter,1,5)</term>
    <term coefficient="8.56e-06" std-error="6.8e-07" status="printed">between(held_quarter,5,9)</term>
    <term coefficient="1.184e-05" std-error="9.4e-07" status="printed">between(held_quarter,9,13)</term>
    <term coefficient="1.275e-05" std-error="1.04e-06" status="corrected">between(held_quarter,13,17)</term>
    <term coefficient="1.244e-05" std-error="1.06e-06" status="printed">between(held_quarter,17,21)</term>
    <term coefficient="1.15e-05" std-error="1.02e-06" status="printed">between(held_quarter,21,25)</term>
    <term coefficient="9.89e-06" std-error="9e-07" status="printed">between(held_quarter,25,29)</term>
    <term coefficient="9.01e-06" std-error="8.4e-07" status="printed">between(held_quarter,29,33)</term>
    <term coefficient="8.57e-06" std-error="8.2e-07" status="printed">between(held_quarter,33,37)</term>
    <term coefficient="7.62e-06" std-error="7.5e-07" status="printed">between(held_quarter,37,41)</term>
    <term coefficient="6.72e-06" std-error="6.9e-07" status="printed">between(held_quarter,41,45)</term>
    <term coefficient="5.73e-06" std-error="6.4e-07" status="printed">between(held_quarter,45,49)</term>
    <term coefficient="4e-06" std-error="5.2e-07" status="printed">between(held_quarter,49,53)</term>
    <term coefficient="4.54e-06" std-error="7.1e-07" status="printed">between(held_quarter,53,57)</term>
    <term coefficient="4.19e-06" std-error="9.5e-07" status="printed">between(held_quarter,57,61)</term>
    <term coefficient="2.53e-06" std-error="1.49e-06" status="printed">between(held_quarter,61,65)</term>
  </equation>
</model>
