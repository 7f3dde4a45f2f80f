<?xml version="1.0" encoding="UTF-8"?>
<system format="2" name="Controller" unit="us">
  <platform>
    <pe name="Main" switch="2"/>
    <pe name="Side" scheduling="edf"/>
    <pe name="Line" kind="bus" scheduling="preemptive"/>
    <resource name="Pose"/>
    <resource name="Log"/>
  </platform>
  <graph name="Tick" activation="sporadic" period="200">
    <task name="Handler" pe="Main" priority="9" interrupt="true" wcet="10"/>
  </graph>
  <graph name="Steer" period="1000" deadline="2000">
    <task name="Control" pe="Main" priority="5" wcet="100">
      <section resource="Pose" length="20" count="2"/>
    </task>
    <task name="Send" pe="Line" priority="1" wcet="40" blocking="15"/>
    <task name="Act" pe="Side" wcet="120"/>
    <edge from="Control" to="Send" min-delay="5" max-delay="30"/>
    <edge from="Send" to="Act"/>
  </graph>
  <graph name="Plan" period="5000">
    <task name="Route" pe="Main" priority="2" wcet="700">
      <section resource="Pose" length="90"/>
      <section length="25"/>
    </task>
  </graph>
  <graph name="Flush" period="9000">
    <task name="Write" pe="Main" priority="1" wcet="60" preemption="none"/>
  </graph>
  <graph name="Watch" period="4000" deadline="3000">
    <task name="Check" pe="Side" wcet="900">
      <section resource="Log" length="50"/>
    </task>
  </graph>
</system>
