<?xml version="1.0" encoding="UTF-8"?>
<!-- Release both graphs at 0. "m" only ties "v1", so it can run for 1, let "v1" finish at 2, and then wait for "z". "s" delays
     "v2" until 12, and the rest of "m" delays "v3". Were "v1" taken to pass the mark "m" at its earliest finish, "s" would
     gain only 2, and the ordered share would be 12. -->
<system format="1" unit="us">
  <platform>
    <pe name="p"/>
    <pe name="q"/>
  </platform>
  <graph name="victim" period="100">
    <task name="v1" pe="p" priority="1" bcet="1" wcet="1"/>
    <task name="v2" pe="q" priority="1" bcet="1" wcet="1"/>
    <task name="v3" pe="p" priority="1" bcet="1" wcet="1"/>
    <edge from="v1" to="v2"/>
    <edge from="v2" to="v3"/>
  </graph>
  <graph name="rival" period="100">
    <task name="m" pe="p" priority="1" bcet="10" wcet="10"/>
    <task name="s" pe="q" priority="2" bcet="12" wcet="12"/>
  </graph>
  <graph name="third" period="100">
    <task name="z" pe="p" priority="2" bcet="10" wcet="10"/>
  </graph>
</system>
