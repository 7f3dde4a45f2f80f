<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-slackline+xml">
    <comment>Slackline system</comment>
    <comment xml:lang="de">Slackline-System</comment>
    <comment xml:lang="ko">Slackline 시스템</comment>
    <sub-class-of type="application/xml"/>
    <icon name="org.slackline.Slackline"/>
    <!-- New files get this ending, which keeps their type where a sandbox drops the magic. -->
    <glob pattern="*.slackline.xml" weight="60"/>
    <glob pattern="*.slackline"/>
    <!-- Other XML files keep their type: the content decides between the two. -->
    <glob pattern="*.xml" weight="40"/>
    <magic priority="80">
      <match type="string" offset="0:256" value="&lt;system format=&quot;"/>
    </magic>
  </mime-type>
</mime-info>
