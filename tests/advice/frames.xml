<?xml version="1.0" encoding="UTF-8"?>
<!-- Brake can wait for one frame that has started, and for no other. -->
<system format="2" unit="us">
  <platform>
    <pe name="CAN" kind="bus" bitrate="500000"/>
  </platform>
  <graph name="Lights" period="10000">
    <task name="Lights" pe="CAN" id="0x100" payload="8"/>
  </graph>
  <graph name="Doors" period="10000">
    <task name="Doors" pe="CAN" id="0x101" payload="8"/>
  </graph>
  <graph name="Seats" period="10000">
    <task name="Seats" pe="CAN" id="0x200" payload="8"/>
  </graph>
  <graph name="Brake" period="10000" deadline="600">
    <task name="Brake" pe="CAN" id="0x300" payload="8"/>
  </graph>
  <graph name="Radio" period="10000">
    <task name="Radio" pe="CAN" id="0x400" payload="8"/>
  </graph>
</system>
