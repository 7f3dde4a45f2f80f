<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/slackline/Slackline">
    <file>sl-canvas.ui</file>
    <file>sl-prompt-editor.ui</file>
    <file alias="css/canvas.css">canvas.css</file>
  </gresource>
  <gresource prefix="/org/slackline/Slackline/icons/scalable/actions">
    <file alias="sl-add-bus-symbolic.svg">icons/sl-add-bus-symbolic.svg</file>
    <file alias="sl-add-chain-symbolic.svg">icons/sl-add-chain-symbolic.svg</file>
    <file alias="sl-add-clock-symbolic.svg">icons/sl-add-clock-symbolic.svg</file>
    <file alias="sl-add-graph-symbolic.svg">icons/sl-add-graph-symbolic.svg</file>
    <file alias="sl-add-note-symbolic.svg">icons/sl-add-note-symbolic.svg</file>
    <file alias="sl-add-resource-symbolic.svg">icons/sl-add-resource-symbolic.svg</file>
    <file alias="sl-add-task-symbolic.svg">icons/sl-add-task-symbolic.svg</file>
    <file alias="sl-align-symbolic.svg">icons/sl-align-symbolic.svg</file>
    <file alias="sl-layout-symbolic.svg">icons/sl-layout-symbolic.svg</file>
  </gresource>
</gresources>
