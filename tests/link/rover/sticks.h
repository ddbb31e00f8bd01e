#pragma once

void test_add_sticks(void);
