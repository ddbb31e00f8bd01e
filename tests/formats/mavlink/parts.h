/* The parts of test-mavlink.c. */
#pragma once

void add_peer_tests(void);
void add_telemetry_tests(void);
void add_log_tests(void);
