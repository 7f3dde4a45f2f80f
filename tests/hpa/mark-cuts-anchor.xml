<?xml version="1.0" encoding="UTF-8"?>
<!-- Release "v1" 6 after the rival. "m" delays it by 4, "s" delays "v2" by 1, and the next "y" delays "v3" by 2.
     The mark "m" cuts the gain of the anchor "s", so the shift that brings in "y" is not paid for. Unless jobs count
     up to that cut past the end of the window, the ordered share is 6. -->
<system format="1" unit="us">
  <platform>
    <pe name="p"/>
    <pe name="q"/>
    <pe name="r"/>
    <pe name="w"/>
  </platform>
  <graph name="victim" period="100">
    <task name="v1" pe="p" priority="1" bcet="1" wcet="1"/>
    <task name="v2" pe="q" priority="1" bcet="1" wcet="1"/>
    <task name="v3" pe="r" priority="1" bcet="20" wcet="20"/>
    <edge from="v1" to="v2"/>
    <edge from="v2" to="v3"/>
  </graph>
  <graph name="rival" period="32">
    <task name="x" pe="w" priority="2" bcet="6" wcet="6"/>
    <task name="m" pe="p" priority="2" bcet="4" wcet="4"/>
    <task name="s" pe="q" priority="2" bcet="12" wcet="12"/>
    <task name="y" pe="r" priority="2" bcet="2" wcet="2"/>
    <edge from="x" to="m"/>
  </graph>
</system>
