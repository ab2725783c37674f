/* Signing a browser in and out. */
#include "web/session.h"

#include "web/reply.h"

static void reply_with_rights(struct web_request *request, enum access_credential credential)
{
    const struct access_policy *policy = &request->site->policy;
    enum web_permission permission = access_permission(policy, credential);
    web_reply_json(request, MHD_HTTP_OK,
                   json_pack("{s:b, s:b, s:b, s:b}", "has_token", *policy->token != '\0',
                             "signed_in",
                             credential == ACCESS_SESSION || credential == ACCESS_TOKEN, "may_read",
                             permission >= WEB_READ, "may_change", permission >= WEB_CHANGE));
}

static void set_cookie(struct web_request *request, const char *value, int life_s)
{
    web_reply_header(request, MHD_HTTP_HEADER_SET_COOKIE,
                     "%s=%s; Max-Age=%d; Path=/; HttpOnly; SameSite=Strict%s",
                     request->site->cookie_name, value, life_s,
                     request->site->tls ? "; Secure" : "");
}

void web_session_get(struct web_request *request, void *context)
{
    (void)context;
    reply_with_rights(request, request->credential);
}

void web_session_start(struct web_request *request, void *context)
{
    (void)context;
    const char *token = request->site->policy.token;
    char session[ACCESS_SESSION_SIZE];
    if (!*token) {
        reply_with_rights(request, ACCESS_NONE);
    } else if (request->credential != ACCESS_TOKEN) { /* a session cannot prolong itself */
        web_refuse_for_token(request);
    } else if (!access_make_session(token, time(NULL) + ACCESS_SESSION_LIFE_S, session)) {
        web_refuse_for_memory(request);
    } else {
        reply_with_rights(request, ACCESS_SESSION);
        set_cookie(request, session, ACCESS_SESSION_LIFE_S);
    }
}

void web_session_end(struct web_request *request, void *context)
{
    (void)context;
    reply_with_rights(request, ACCESS_NONE);
    set_cookie(request, "", 0);
}
