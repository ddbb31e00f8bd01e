/*
 * One number, with its errors beneath it. It is named after the parameter's key, and emits
 * "entered" (a double) for a value within the parameter's range.
 */
#pragma once

#include <adwaita.h>

#include "core/model/parameter.h"

#define TL_TYPE_NUMBER_ROW (tl_number_row_get_type())
G_DECLARE_FINAL_TYPE(TlNumberRow, tl_number_row, TL, NUMBER_ROW, AdwActionRow)

TlNumberRow *tl_number_row_new(const TlParameter *parameter);
const TlParameter *tl_number_row_get_parameter(TlNumberRow *self);

/* The stored value, in place of whatever was typed. */
void tl_number_row_show(TlNumberRow *self, double value);

/* Says why what was typed is not stored. */
void tl_number_row_refuse(TlNumberRow *self, const char *reason);

/* In place of the parameter's help: the error if it names this key, or else `remark`, if any. */
void tl_number_row_explain(TlNumberRow *self, const GError *error, const char *remark);
