<?xml version="1.0" encoding="UTF-8"?>
<!-- Every later release must open this file. Never change it. -->
<system format="2" name="Every feature of format 2" unit="us" author="Timing group" revision="C" description="Complete, so that it can be analysed">
  <omission text="Memory access is left out."/>
  <assumption text="A larger number is a higher priority."/>
  <platform>
    <!-- The two controllers drift apart. -->
    <clock name="EPS" x="20" y="300" description="The steering controller’s timer" origin="eps.amxmi#Clock"/>
    <clock name="Gateway"/>
    <pe name="Core 0" scheduling="preemptive" node="EPS" switch="4" x="20" y="20" description="Lockstep" origin="eps.amxmi#Core 0"/>
    <pe name="Core 1" scheduling="edf" node="EPS"/>
    <pe name="Monitor" scheduling="preemptive" node="EPS" core="Core 2" clock="EPS" cycle="20000">
      <slot start="0" length="5000"/>
      <slot start="10000" length="2000"/> <!-- for the second check -->
    </pe>
    <pe name="Logger" scheduling="preemptive" node="EPS" core="Core 2" clock="EPS" cycle="20000">
      <slot start="6000" length="3000"/>
    </pe>
    <pe name="CAN" kind="bus" scheduling="non-preemptive" bitrate="500000" data-bitrate="2000000"/>
    <pe name="Backbone" kind="bus" scheduling="non-preemptive" clock="Gateway" cycle="1000">
      <slot start="100" length="400"/>
    </pe>
    <resource name="Torque" protocol="spin" x="200" y="300" description="Shared by two cores" origin="eps.amxmi#Torque"/>
    <resource name="Angle" protocol="ceiling"/>
    <resource name="Journal" protocol="inheritance"/>
    <link from="Core 0" to="CAN" origin="eps.amxmi#Core 0"/>
    <link from="CAN" to="Backbone"/>
  </platform>
  <graph name="PWM" activation="sporadic" period="500" jitter="0" max-gap="900" overstated="A burst is spread evenly.">
    <task name="ISR" pe="Core 0" priority="50" bcet="10" wcet="18" interrupt="true"/>
  </graph>
  <graph name="Assist" activation="periodic" period="10000" jitter="20" deadline="8000" clock="EPS" offset="2000" x="40" y="40" description="Torque control" requirement="SYS-12" origin="eps.amxmi#Assist">
    <task name="Control" pe="Core 0" priority="8" bcet="700" wcet="1500" deadline="6000" preemption="cooperative" segment="400" pinned="true" x="20" y="60" description="PI loop" requirement="SW-7" wcet-source="Static analysis, run 41" origin="eps.amxmi#Control">
      <section resource="Torque" length="100" count="2"/>
      <section resource="Angle" length="40"/>
      <allowed pe="Core 0"/>
      <allowed pe="Core 1"/>
    </task>
    <task name="Status" pe="CAN" id="0x120" bcet="222" wcet="270" payload="8" sender="EPS">
      <receiver node="Gateway"/>
      <receiver node="Cluster"/>
    </task>
    <task name="Forward" pe="Backbone" priority="1" bcet="10" wcet="60" pace="50"/>
    <edge from="Control" to="Status" min-delay="10" max-delay="50" origin="eps.amxmi#Status"/>
    <edge from="Status" to="Forward"/>
    <!-- The gateway’s own task is not drawn. -->
  </graph>
  <graph name="Calibrate" activation="periodic" period="20000" jitter="0">
    <task name="Adapt" pe="Core 0" priority="2" bcet="0" wcet="600" preemption="none" blocking="30" overstated="Both branches are counted.">
      <section resource="Angle" length="70"/>
      <section length="15"/>
    </task>
    <task name="Trace" pe="CAN" id="0x18FEF100" bcet="418" wcet="502" payload="16" frame="fd-extended" brs="false"/>
    <edge from="Adapt" to="Trace"/>
  </graph>
  <graph name="Watch" activation="periodic" period="20000" jitter="0" clock="EPS">
    <task name="Check" pe="Core 1" priority="0" bcet="0" wcet="900" communication="let">
      <section resource="Torque" length="30"/>
    </task>
  </graph>
  <graph name="Health" activation="periodic" period="40000" jitter="0" clock="EPS" offset="500">
    <task name="Test" pe="Monitor" priority="2" bcet="0" wcet="2000">
      <section resource="Journal" length="200"/>
    </task>
    <task name="Record" pe="Monitor" priority="1" bcet="0" wcet="1000">
      <section resource="Journal" length="300"/>
    </task>
    <task name="Store" pe="Logger" priority="1" bcet="0" wcet="1000"/>
    <edge from="Record" to="Store"/>
  </graph>
  <graph name="Diagnosis" activation="sporadic" period="100000" jitter="0">
    <task name="Reply" pe="CAN" id="0x7E8" bcet="333" wcet="407" payload="64" frame="fd"/>
  </graph>
  <chain name="Torque to check" max-reaction="60000" max-age="40000" x="400" y="20" description="Supervision" requirement="SAFE-3" origin="eps.amxmi#Supervision">
    <step graph="Assist" task="Control"/>
    <step graph="Watch" task="Check"/>
  </chain>
  <chain name="Self-test">
    <step graph="Health" task="Record"/>
    <step graph="Health" task="Store"/>
  </chain>
  <note view="graphs" x="300" y="200" text="Offsets are from the timer’s zero."/>
  <figure name="Oldest torque" graph="Assist" chain="Torque to check" latency="age" from="-100" to="9000" width="480" height="270">
    <lane pe="Core 0"/>
    <expand pe="Core 0"/>
    <tie graph="Assist" task="Control"/>
    <zero clock="EPS" at="-300"/>
    <instance graph="Assist" activation="1700" jitter="0">
      <job task="Control" execution="1508"/>
      <job task="Status" execution="270"/>
      <job task="Forward" execution="60"/>
      <section task="Control" resource="Torque" at="300" length="100"/>
      <segment task="Control" at="0" length="400"/>
      <delay from="Control" to="Status" time="50"/>
    </instance>
  </figure>
</system>
