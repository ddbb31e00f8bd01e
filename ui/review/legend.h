/* The map's legend for what a review has on show. */
#pragma once

#include "ui/review/context.h"

void tl_review_fill_legend(const TlReviewContext *context);
