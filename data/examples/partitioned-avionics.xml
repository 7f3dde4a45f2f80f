<?xml version="1.0" encoding="UTF-8"?>
<system format="2" name="Partitioned avionics" unit="us" description="Three ARINC 653 partitions share one core, in a major frame of 40 ms.">
  <platform>
    <clock name="Major frame"/>
    <pe name="I/O" node="Flight computer" core="Main core" clock="Major frame" cycle="40000" switch="10">
      <slot start="0" length="3000"/>
      <slot start="20000" length="3000"/>
    </pe>
    <pe name="Guidance" node="Flight computer" core="Main core" clock="Major frame" cycle="40000" switch="10">
      <slot start="3000" length="9000"/>
      <slot start="23000" length="9000"/>
    </pe>
    <pe name="Displays" node="Flight computer" core="Main core" clock="Major frame" cycle="40000" switch="10">
      <slot start="12000" length="8000"/>
      <slot start="32000" length="6000"/>
    </pe>
    <resource name="Flight plan" protocol="ceiling"/>
  </platform>
  <graph name="Read air data" period="20000" clock="Major frame" deadline="3000">
    <task name="Read air data" pe="I/O" priority="9" bcet="500" wcet="900"/>
  </graph>
  <graph name="Drive servos" period="20000" clock="Major frame" deadline="3000">
    <task name="Drive servos" pe="I/O" priority="8" bcet="300" wcet="600"/>
  </graph>
  <graph name="Autopilot" period="20000" clock="Major frame" offset="3000" deadline="9000">
    <task name="Estimate state" pe="Guidance" priority="9" bcet="1200" wcet="2100"/>
    <task name="Control laws" pe="Guidance" priority="8" bcet="1400" wcet="2400">
      <section resource="Flight plan" length="80"/>
    </task>
    <edge from="Estimate state" to="Control laws"/>
  </graph>
  <graph name="Predict route" period="200000" clock="Major frame" offset="3000">
    <task name="Predict route" pe="Guidance" priority="3" bcet="8000" wcet="22000">
      <section resource="Flight plan" length="400" count="4"/>
    </task>
  </graph>
  <graph name="Flight display" period="40000" clock="Major frame" offset="12000">
    <task name="Flight display" pe="Displays" priority="7" bcet="3500" wcet="6000" communication="let"/>
  </graph>
  <graph name="Crew alert" activation="sporadic" period="100000" deadline="30000">
    <task name="Crew alert" pe="Displays" priority="9" bcet="300" wcet="1100"/>
  </graph>
  <chain name="Air data to servo" max-reaction="50000" max-age="30000">
    <step graph="Read air data" task="Read air data"/>
    <step graph="Autopilot" task="Estimate state"/>
    <step graph="Autopilot" task="Control laws"/>
    <step graph="Drive servos" task="Drive servos"/>
  </chain>
  <chain name="Air data to display" max-age="100000">
    <step graph="Read air data" task="Read air data"/>
    <step graph="Autopilot" task="Estimate state"/>
    <step graph="Flight display" task="Flight display"/>
  </chain>
</system>
