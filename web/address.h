/* The address that the server listens on. */
#pragma once

#include <stdbool.h>
#include <sys/socket.h>

#include "web/problem.h"

enum {
    ADDRESS_TEXT_SIZE = 80
};

struct address {
    struct sockaddr_storage socket;
    socklen_t length;
};

/* Reads HOST:PORT. An IPv6 host stands in brackets. */
bool address_read(struct address *address, const char *text, struct web_problem *problem);

/* Returns a listening socket, or -1. Where the port was 0, `address` gets the one chosen. */
int address_listen(struct address *address, struct web_problem *problem);

bool address_is_loopback(const struct address *address);
int address_port(const struct address *address);
void address_format(const struct address *address, char text[ADDRESS_TEXT_SIZE]);
