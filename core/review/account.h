/* A review in the user's words. */
#pragma once

#include "core/review/review.h"

/* Adds to `steps` and `warnings`, from all the rest. */
void tl_review_give_account(TlReview *review);
