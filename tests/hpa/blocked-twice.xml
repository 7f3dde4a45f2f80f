<?xml version="1.0" encoding="UTF-8"?>
<!-- Release "a" 1 after "low". It is blocked for 3, and "b" for 3 more by the next job of the same task. -->
<system format="1" unit="us">
  <platform>
    <pe name="bus" kind="bus"/>
    <pe name="p"/>
  </platform>
  <graph name="victim" period="40">
    <task name="a" pe="bus" priority="3" bcet="1" wcet="1"/>
    <task name="m" pe="p" priority="1" bcet="6" wcet="6"/>
    <task name="b" pe="bus" priority="2" bcet="1" wcet="1"/>
    <edge from="a" to="m"/>
    <edge from="m" to="b"/>
  </graph>
  <graph name="rival" period="10">
    <task name="low" pe="bus" priority="1" bcet="4" wcet="4"/>
  </graph>
</system>
