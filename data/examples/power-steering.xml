<?xml version="1.0" encoding="UTF-8"?>
<system format="2" name="Power steering" unit="us" description="A dual-core steering controller on CAN FD, with locks, offsets and end-to-end requirements.">
  <platform>
    <clock name="EPS timer"/>
    <pe name="Motor core" node="EPS" switch="2"/>
    <pe name="Assist core" node="EPS" switch="4"/>
    <pe name="Chassis CAN" kind="bus" bitrate="500000" data-bitrate="2000000"/>
    <pe name="Brake ECU" switch="5"/>
    <resource name="Demand" protocol="spin" description="The motor torque that the assist core asks for."/>
    <resource name="Faults" protocol="ceiling" description="The fault memory."/>
    <link from="Assist core" to="Chassis CAN"/>
    <link from="Brake ECU" to="Chassis CAN"/>
  </platform>
  <graph name="Current loop" period="125" deadline="60">
    <task name="Current loop" pe="Motor core" priority="20" interrupt="true" bcet="18" wcet="26"/>
  </graph>
  <graph name="Motor torque" period="1000" clock="EPS timer" offset="600" deadline="400">
    <task name="Motor torque" pe="Motor core" priority="10" bcet="70" wcet="130">
      <section resource="Demand" length="4"/>
    </task>
  </graph>
  <graph name="Assist" period="1000" clock="EPS timer" deadline="600">
    <task name="Read torque" pe="Assist core" priority="12" bcet="30" wcet="55"/>
    <task name="Boost curve" pe="Assist core" priority="11" bcet="140" wcet="240">
      <section resource="Demand" length="6"/>
    </task>
    <edge from="Read torque" to="Boost curve"/>
  </graph>
  <graph name="Vehicle speed" period="10000" deadline="5000">
    <task name="Estimate speed" pe="Brake ECU" priority="5" bcet="400" wcet="700"/>
    <task name="Speed frame" pe="Chassis CAN" id="0x0A0" frame="fd" payload="16" sender="Brake ECU">
      <receiver node="EPS"/>
    </task>
    <task name="Receive" pe="Assist core" priority="20" interrupt="true" bcet="12" wcet="25"/>
    <edge from="Estimate speed" to="Speed frame" min-delay="10" max-delay="60"/>
    <edge from="Speed frame" to="Receive"/>
  </graph>
  <graph name="Slip control" period="5000">
    <task name="Slip control" pe="Brake ECU" priority="8" bcet="600" wcet="1400"/>
  </graph>
  <graph name="Monitor" period="10000" clock="EPS timer" offset="500">
    <task name="Check limits" pe="Assist core" priority="6" bcet="350" wcet="800">
      <section resource="Faults" length="40"/>
    </task>
    <task name="Status frame" pe="Chassis CAN" id="0x120" frame="fd" payload="8" sender="EPS">
      <receiver node="Brake ECU"/>
    </task>
    <edge from="Check limits" to="Status frame"/>
  </graph>
  <graph name="Diagnosis" period="100000">
    <task name="Diagnosis" pe="Assist core" priority="2" bcet="2000" wcet="9000">
      <section resource="Faults" length="150" count="3"/>
    </task>
  </graph>
  <chain name="Hand to motor" max-reaction="2500" description="A driver feels any longer lag as inertia.">
    <step graph="Assist" task="Read torque"/>
    <step graph="Assist" task="Boost curve"/>
    <step graph="Motor torque" task="Motor torque"/>
    <step graph="Current loop" task="Current loop"/>
  </chain>
  <chain name="Speed to assist" max-age="20000" description="The assistance must not rest on an old speed.">
    <step graph="Vehicle speed" task="Estimate speed"/>
    <step graph="Vehicle speed" task="Speed frame"/>
    <step graph="Vehicle speed" task="Receive"/>
    <step graph="Assist" task="Boost curve"/>
  </chain>
</system>
