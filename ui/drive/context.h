/* What the parts of Drive mode work on. The mode holds it all, and outlives them. */
#pragma once

#include "ui/drive/light-bar.h"
#include "ui/drive/rig-layer.h"
#include "ui/window.h"

typedef struct {
    TlWindow *window;
    TlDocument *document;
    TlSession *session;
    TlRecord *record;
    TlDispatch *dispatch;
    TlRigLayer *rig_layer;
    TlLightBar *light_bar;
} TlDriveContext;
