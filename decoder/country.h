/* Country codes: the ITU's Maritime Identification Digits, as allocated in August 2025. */
#pragma once

/* The name in UTF-8, or NULL where the code is not allocated. */
const char *country_name(int code);
