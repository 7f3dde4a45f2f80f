<?xml version="1.0" encoding="UTF-8"?>
<!-- Release "v1" 6 after the rival. "m" delays it by 4, and "s" then delays "v2" by 1. The anchor is "s", which has
     begun 6 before the window. Had it run in the window in full, "m" would come too late for "v1". So inner positions
     need the anchor's slack: without it, the ordered share is 4. -->
<system format="1" unit="us">
  <platform>
    <pe name="p"/>
    <pe name="q"/>
    <pe name="w"/>
  </platform>
  <graph name="victim" period="100">
    <task name="v1" pe="p" priority="1" bcet="1" wcet="1"/>
    <task name="v2" pe="q" priority="1" bcet="1" wcet="1"/>
    <edge from="v1" to="v2"/>
  </graph>
  <graph name="rival" period="100">
    <task name="x" pe="w" priority="2" bcet="6" wcet="6"/>
    <task name="m" pe="p" priority="2" bcet="4" wcet="4"/>
    <task name="s" pe="q" priority="2" bcet="12" wcet="12"/>
    <edge from="x" to="m"/>
  </graph>
</system>
