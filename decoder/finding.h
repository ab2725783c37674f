/* A breach of the coding rules. docs/findings.md explains each code. */
#pragma once

enum {
    FINDING_TEXT_SIZE = 320,
};

enum severity {
    SEVERITY_WARNING, /* an older edition allowed it, or a lawful beacon may send it */
    SEVERITY_ERROR,   /* fails the message */
};

struct finding {
    const char *code; /* stable, and a string constant */
    enum severity severity;
    int first_bit;
    int last_bit;
    char text[FINDING_TEXT_SIZE]; /* a sentence that names the bits */
};

/* "warning" or "error" */
const char *severity_name(enum severity severity);
