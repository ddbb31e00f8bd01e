/* What the parts of Plan mode's panel work on. The mode owns it all, and outlives them. */
#pragma once

#include "ui/map/edit-tool.h"
#include "ui/map/map.h"
#include "ui/plan/replanner.h"

typedef struct {
    TlDocument *document;
    TlReplanner *replanner;
    TlMap *map;
    TlEditTool *edit_tool;
} TlPlanContext;
