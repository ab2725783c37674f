/* The commands of rx406. Each takes its own name as argv[0] and returns an exit status. */
#pragma once

int command_scan(int argc, char **argv);
int command_homer(int argc, char **argv);
int command_decode(int argc, char **argv);
int command_encode(int argc, char **argv);
int command_report(int argc, char **argv);
int command_run(int argc, char **argv);
int command_calibrate(int argc, char **argv);
int command_verify(int argc, char **argv);
int command_loopback(int argc, char **argv);
int command_devices(int argc, char **argv);
int command_backup(int argc, char **argv);
int command_settings(int argc, char **argv);
