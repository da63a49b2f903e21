<?xml version="1.0" encoding="UTF-8"?>
<model format="1" name="richard-roll" link="identity">
  <source>Richard and Roll (1989), with the Office of Thrift Supervision's parameters as the MATLAB documentation quotes them</source>
  <caution>A regulator's parameters, long out of date, for 30-year loans. It has no burnout and no defaults.</caution>
  <range variable="original_term" low="360" high="360"/>
  <define name="refinancing">0.2406-0.1389*atan(5.952*(1.089-rate/market_rate))</define>
  <define name="seasoning">min(age/30,1)</define>
  <define name="season">choose(month,0.94,0.76,0.73,0.96,0.98,0.92,0.99,1.10,1.18,1.21,1.23,0.97)</define>
  <equation name="prepay">
    <term coefficient="1" status="printed">monthly(seasoning*season*refinancing)</term>
  </equation>
</model>
