<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/slackline/Slackline">
    <file>inspector/sl-inspector.ui</file>
    <file>inspector/sl-result-list.ui</file>
    <file>table/sl-task-table.ui</file>
    <file>window/sl-banner.ui</file>
    <file>window/sl-find-bar.ui</file>
    <file>window/sl-merge-dialog.ui</file>
    <file>window/sl-shortcuts.ui</file>
    <file>window/sl-start-page.ui</file>
    <file>window/sl-status-bar.ui</file>
    <file>window/sl-window.ui</file>
  </gresource>
</gresources>
