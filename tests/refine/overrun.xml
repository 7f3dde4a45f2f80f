<?xml version="1.0" encoding="UTF-8"?>
<system format="1" unit="us" description="“Burst” overruns its period, so two of its instances delay “Victim”, which then overruns too. Without that, it would not.">
  <platform>
    <pe name="A" scheduling="preemptive"/>
    <pe name="B" scheduling="preemptive"/>
  </platform>
  <graph name="Hog" period="1000">
    <task name="h" pe="A" priority="2" bcet="60" wcet="60"/>
  </graph>
  <graph name="Burst" period="20" deadline="200">
    <task name="a" pe="A" priority="1" bcet="1" wcet="1"/>
    <task name="b" pe="B" priority="2" bcet="5" wcet="5"/>
    <edge from="a" to="b"/>
  </graph>
  <graph name="Victim" period="30" deadline="200">
    <task name="v" pe="B" priority="1" bcet="8" wcet="8"/>
  </graph>
</system>
