<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/pitchwell">
    <file>window.ui</file>
    <file>style.css</file>
    <file alias="icons/scalable/apps/pitchwell-editor.svg">pitchwell-editor.svg</file>
  </gresource>
</gresources>
