<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/slackline/Slackline/examples">
    <file>brake-by-wire.xml</file>
    <file>camera-pipeline.xml</file>
    <file>engine-control.xml</file>
    <file>flight-control.xml</file>
    <file>paper-base.xml</file>
    <file>paper-preemption-phase.xml</file>
    <file>partitioned-avionics.xml</file>
    <file>power-steering.xml</file>
    <file>robot-arm.xml</file>
  </gresource>
</gresources>
