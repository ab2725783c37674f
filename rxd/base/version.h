/* The release that every program reports. The Makefile reads it from here too. */
#pragma once

#define RX406_VERSION "0.1.0"
