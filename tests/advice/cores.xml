<?xml version="1.0" encoding="UTF-8"?>
<!-- Core 0 is overloaded, and only Steer may move. -->
<system format="2" unit="us">
  <platform>
    <pe name="Gateway" node="Gateway"/>
    <pe name="Core 0" node="EPS"/>
    <pe name="Core 1" node="EPS"/>
  </platform>
  <graph name="Steer" period="100">
    <task name="Steer" pe="Core 0" priority="10" wcet="60"/>
  </graph>
  <graph name="Motor" period="100">
    <task name="Motor" pe="Core 0" priority="20" wcet="60" pinned="true"/>
  </graph>
  <graph name="Watch" period="100">
    <task name="Watch" pe="Core 1" priority="30" wcet="20" pinned="true"/>
  </graph>
</system>
