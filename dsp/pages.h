/* Memory for the rings that every sample passes through. */
#pragma once

#include <stddef.h>

/*
 * Like malloc(), but in huge pages where the system has them: a ring of megabytes otherwise spends
 * a tenth of the receiver's time on page faults and address translation. Give it back with free().
 */
void *pages_alloc(size_t size);
