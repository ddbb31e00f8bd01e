<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/app/towline/Towline">
    <file>style.css</file>
    <file alias="gtk/help-overlay.ui">ui/help-overlay.ui</file>
    <file>ui/base-map-menu.ui</file>
    <file>ui/camera-view.ui</file>
    <file>ui/checks-page.ui</file>
    <file>ui/chooser.ui</file>
    <file>ui/connect-page.ui</file>
    <file>ui/corner-table.ui</file>
    <file>ui/corrections-page.ui</file>
    <file>ui/crs-entry.ui</file>
    <file>ui/data-page.ui</file>
    <file>ui/download-dialog.ui</file>
    <file>ui/drive-mode.ui</file>
    <file>ui/export-dialog.ui</file>
    <file>ui/gaps-page.ui</file>
    <file>ui/headline.ui</file>
    <file>ui/histogram.ui</file>
    <file>ui/export-review.ui</file>
    <file>ui/job.ui</file>
    <file>ui/light-bar.ui</file>
    <file>ui/live-page.ui</file>
    <file>ui/manual-page.ui</file>
    <file>ui/map-page.ui</file>
    <file>ui/map.ui</file>
    <file>ui/name-popover.ui</file>
    <file>ui/plan-mode.ui</file>
    <file>ui/port-chooser.ui</file>
    <file>ui/question.ui</file>
    <file>ui/replay-page.ui</file>
    <file>ui/review-mode.ui</file>
    <file>ui/rig-page.ui</file>
    <file>ui/robot-bar.ui</file>
    <file>ui/robot-page.ui</file>
    <file>ui/run-panel.ui</file>
    <file>ui/runs-page.ui</file>
    <file>ui/shelf-view.ui</file>
    <file>ui/site-page.ui</file>
    <file>ui/source-dialog.ui</file>
    <file>ui/steering-page.ui</file>
    <file>ui/summary.ui</file>
    <file>ui/survey-page.ui</file>
    <file>ui/targets-page.ui</file>
    <file>ui/vehicle-panel.ui</file>
    <file>ui/window.ui</file>
  </gresource>
  <gresource prefix="/app/towline/Towline/icons/scalable">
    <file alias="apps/app.towline.Towline.svg">app.towline.Towline.svg</file>
    <file alias="actions/tl-fence-symbolic.svg">icons/tl-fence-symbolic.svg</file>
    <file alias="actions/tl-field-symbolic.svg">icons/tl-field-symbolic.svg</file>
    <file alias="actions/tl-layers-symbolic.svg">icons/tl-layers-symbolic.svg</file>
    <file alias="actions/tl-obstacle-symbolic.svg">icons/tl-obstacle-symbolic.svg</file>
    <file alias="actions/tl-select-symbolic.svg">icons/tl-select-symbolic.svg</file>
  </gresource>
</gresources>
