/*
 * Review's tool. A click chooses a target or moves the cursor, or else adds a target, after which
 * it is "done". It draws the cursor, and marks what is chosen.
 */
#pragma once

#include "ui/review/context.h"

#define TL_TYPE_REVIEW_TOOL (tl_review_tool_get_type())
G_DECLARE_FINAL_TYPE(TlReviewTool, tl_review_tool, TL, REVIEW_TOOL, TlMapTool)

/* Floating. */
TlReviewTool *tl_review_tool_new(const TlReviewContext *context);
void tl_review_tool_set_adding(TlReviewTool *self, gboolean is_adding);
