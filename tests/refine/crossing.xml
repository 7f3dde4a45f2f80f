<?xml version="1.0" encoding="UTF-8"?>
<!-- "a" and "b" always finish at one instant, and each releases a task that would preempt the other. Neither
     order of the two events is the real one. The graph ends at 4 + 20. -->
<system format="1" unit="us">
  <platform>
    <pe name="p"/>
    <pe name="q"/>
  </platform>
  <graph name="g" period="100">
    <task name="a" pe="p" priority="1" bcet="4" wcet="4"/>
    <task name="b" pe="q" priority="1" bcet="4" wcet="4"/>
    <task name="c" pe="q" priority="2" bcet="20" wcet="20"/>
    <task name="d" pe="p" priority="2" bcet="20" wcet="20"/>
    <edge from="a" to="c"/>
    <edge from="b" to="d"/>
  </graph>
</system>
