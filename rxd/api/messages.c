/* Reading and making messages. */
#include <string.h>

#include "rxd/api/asking.h"
#include "rxd/api/routes.h"
#include "rxd/record/message_json.h"
#include "web/reply.h"

void api_decode(struct web_request *request, void *context)
{
    (void)context;
    const char *hex = query_value(&request->query, "hex");
    struct message message;
    struct refusal refusal = {"it is missing; ask for /api/v1/decode?hex=HEX"};
    if (hex && message_from_hex(&message, hex, strlen(hex), &refusal))
        web_reply_json(request, MHD_HTTP_OK, message_to_json(&message));
    else
        web_refuse(request, MHD_HTTP_BAD_REQUEST, "bad_parameter", "hex: %s", refusal.text);
}

void api_encode(struct web_request *request, void *context)
{
    (void)context;
    struct message message;
    struct error error;
    if (message_encode_json(request->body, &message, &error))
        web_reply_json(request, MHD_HTTP_OK, message_to_json(&message));
    else
        refuse_body(request, &error);
}

void api_list_protocols(struct web_request *request, void *context)
{
    (void)context;
    web_reply_json(request, MHD_HTTP_OK,
                   json_pack("{s:o}", "protocols", message_protocols_to_json()));
}
