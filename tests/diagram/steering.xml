<?xml version="1.0" encoding="UTF-8"?>
<system format="2" name="Steering" unit="us">
  <platform>
    <clock name="EPS"/>
    <pe name="Core 0" node="EPS" switch="4"/>
    <pe name="Core 1" node="EPS" scheduling="edf"/>
    <pe name="Monitor" node="EPS" core="Core 2" clock="EPS" cycle="20000">
      <slot start="0" length="5000"/>
    </pe>
    <pe name="CAN" kind="bus" bitrate="500000"/>
    <resource name="Torque" protocol="spin"/>
  </platform>
  <graph name="PWM" activation="sporadic" period="100">
    <task name="ISR" pe="Core 0" priority="50" interrupt="true" wcet="18"/>
  </graph>
  <graph name="Assist" period="10000" clock="EPS" offset="2000">
    <task name="Control" pe="Core 0" priority="8" wcet="1500" preemption="cooperative" segment="400">
      <section resource="Torque" length="100" count="2"/>
    </task>
    <task name="Status" pe="CAN" id="0x120" payload="8"/>
    <edge from="Control" to="Status" min-delay="10" max-delay="50"/>
  </graph>
  <graph name="Watch" period="20000" clock="EPS">
    <task name="Check" pe="Core 1" wcet="900" communication="let">
      <section resource="Torque" length="30"/>
    </task>
  </graph>
  <chain name="Torque to check" max-reaction="60000" max-age="40000">
    <step graph="Assist" task="Control"/>
    <step graph="Watch" task="Check"/>
  </chain>
</system>
