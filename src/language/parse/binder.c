/* Integrals, sums and products, as we and other systems write them. */
#include "language/parse/parser.h"

typedef struct {
    osc_node_kind kind;
    const osc_token *keyword;
    osc_scope scope;
    osc_node *body, *from, *to;
} binder;

int osc_parser_is_differential(const osc_parser *p, const osc_token *token) {
    return token->kind == OSC_TOKEN_NAME && osc_spelling_is(token->name, "d") &&
           token[1].kind == OSC_TOKEN_NAME && (!token[1].is_spaced || p->tokens.is_latex) &&
           osc_name_suits_variable(token[1].name) && p->scope != NULL && *p->scope->usual == 'x' &&
           osc_parameter_find(p->options, token->name) == NULL;
}

static int is_binder(const osc_token *token) {
    const osc_keyword *keyword =
        token->kind == OSC_TOKEN_NAME ? osc_keyword_find(token->name) : NULL;
    return keyword != NULL && osc_kind_binds(keyword->kind);
}

/* Nonzero if the token before is an operator other than a product's. */
static int follows_operator(const osc_token *token) {
    const int kind = token[-1].kind;
    return kind == '+' || kind == '-' || kind == '/' || kind == '^' || kind == '_';
}

const osc_token *osc_parser_inner_differential(const osc_parser *p) {
    const osc_token *t = p->token;
    if (osc_parser_is_differential(p, t))
        return t[2].kind != '^' && t[2].kind != OSC_TOKEN_SUPERSCRIPT ? t : NULL;
    for (; t->kind != OSC_TOKEN_END && !osc_parser_is_differential(p, t) && !is_binder(t);
         t = osc_token_closing(t->kind) != 0 ? p->tokens.items + t->partner : t + 1) {
        if (t->kind != OSC_TOKEN_FRACTION || t[1].kind != '{' ||
            (t > p->token && (t[-1].kind == '/' || t[-1].kind == '^')))
            continue;
        const osc_token *last = p->tokens.items + t[1].partner - 2;
        if (last > t + 1 && osc_parser_is_differential(p, last) && !follows_operator(last))
            return last;
    }
    return NULL;
}

int osc_token_is_lambda(const osc_token *token) {
    return token->kind == OSC_TOKEN_NAME && osc_spelling_is(token->name, "lambda") &&
           token[1].kind == OSC_TOKEN_NAME && token[2].kind == ':';
}

/* The first token after `start` that no brackets hide, and that is a comma or `stop`; or the last
 * before the brackets around them close. */
static const osc_token *next_comma(const osc_parser *p, const osc_token *start,
                                   const osc_token *stop) {
    const osc_token *t = start + 1;
    while (t < stop && t->kind != ',')
        t = osc_token_closing(t->kind) != 0 ? p->tokens.items + t->partner + 1 : t + 1;
    return t < stop ? t : stop;
}

static int parse_body(osc_parser *p, binder *b, const osc_token *variable,
                      osc_node *(*parse)(osc_parser *)) {
    const char *name = NULL;
    if (variable != NULL) {
        const int is_name =
            variable->kind == OSC_TOKEN_NAME && variable->origin == OSC_FROM_ANYWHERE;
        if (!is_name ||
            (!osc_name_suits_variable(variable->name) && osc_name_is_known(variable->name)) ||
            osc_spelling_is(variable->name, "π"))
            return osc_parser_fail(p, variable->begin, "expected the name of the variable") != NULL;
        name = osc_pool_text(p->pool, variable->name.start, variable->name.length);
    }
    osc_scope_enter(p, &b->scope, b->kind, name);
    b->body = osc_scope_leave(p, &b->scope, parse(p));
    return b->body != NULL;
}

static int parse_end(osc_parser *p, osc_node **end, int then) {
    *end = osc_parse_sum(p);
    return *end != NULL && (then == 0 || osc_parser_expect(p, then));
}

static int skip(osc_parser *p, int count) {
    while (count-- > 0)
        osc_parser_advance(p);
    return 1;
}

static osc_node *implied(const osc_parser *p, const binder *b, osc_node *end) {
    return osc_parser_span(p, end, b->keyword->begin, b->keyword->end);
}

static osc_node *implied_infinity(const osc_parser *p, const binder *b) {
    return implied(p, b, osc_node_new(p->pool, OSC_NODE_INF, NULL, NULL, NULL));
}

/* An end of PARI's, and the comma after it. In [END, HINT] the hint does not change the value. */
static int parse_hinted_end(osc_parser *p, const binder *b, osc_node **end) {
    const osc_token *open = p->token;
    if (open->kind != '[' || b->kind != OSC_NODE_INTEGRAL)
        return parse_end(p, end, ',');
    if (!skip(p, 1) || !parse_end(p, end, 0))
        return 0;
    if (p->token->kind == ',' && p->token < p->tokens.items + open->partner)
        skip(p, (int)(p->tokens.items + open->partner - p->token));
    return osc_parser_expect(p, ']') && osc_parser_expect(p, ',');
}

/* PARI's (n = FROM, TO, EXPR), or (n = FROM, EXPR) up to infinity. */
static int parse_range_first(osc_parser *p, binder *b, int has_upper_end) {
    const osc_token *variable = p->token;
    skip(p, 2);
    if (!has_upper_end)
        b->to = implied_infinity(p, b);
    return parse_hinted_end(p, b, &b->from) && (!has_upper_end || parse_hinted_end(p, b, &b->to)) &&
           parse_body(p, b, variable, osc_parse_sum);
}

/* SciPy's (lambda x: EXPR, FROM, TO), or mpmath's (lambda x: EXPR, [FROM, TO]). */
static int parse_lambda(osc_parser *p, binder *b) {
    const osc_token *variable = p->token + 1;
    if (!skip(p, 3) || !parse_body(p, b, variable, osc_parse_sum) || !osc_parser_expect(p, ','))
        return 0;
    const int is_list = osc_parser_accept(p, '[');
    return parse_end(p, &b->from, ',') && parse_end(p, &b->to, is_list ? ']' : 0);
}

/* (EXPR, {x, FROM, TO}), where `range` is the inner bracket. Mathematica's {n, TO} starts at 1. */
static int parse_range_last(osc_parser *p, binder *b, const osc_token *range) {
    if (!parse_body(p, b, range + 1, osc_parse_sum) || !osc_parser_expect(p, ',') || !skip(p, 3) ||
        !parse_end(p, &b->from, 0))
        return 0;
    if (b->kind != OSC_NODE_INTEGRAL && range->kind == '{' && osc_parser_accept(p, '}')) {
        b->to = b->from;
        b->from = implied(p, b, osc_node_integer(p->pool, 1));
        return 1;
    }
    return osc_parser_expect(p, ',') && parse_end(p, &b->to, osc_token_closing(range->kind));
}

static int parse_bracketed(osc_parser *p, binder *b) {
    const osc_token *open = p->token, *close = p->tokens.items + open->partner;
    const osc_token *comma = next_comma(p, open, close), *second = comma + (comma < close);
    int count = 1;
    for (const osc_token *t = comma; t < close; t = next_comma(p, t, close))
        count++;
    osc_parser_advance(p);
    if (osc_token_is_lambda(p->token)) {
        p->is_literal = 0;
        return parse_lambda(p, b);
    }
    if (open[1].kind == OSC_TOKEN_NAME && open[2].kind == '=') {
        p->is_literal = 0;
        const int needs_upper_end = b->kind == OSC_NODE_INTEGRAL ||
                                    b->keyword->name.length <= (b->kind == OSC_NODE_SUM ? 3 : 4);
        return parse_range_first(p, b, count > 2 || needs_upper_end);
    }
    if (count == 2 && second->kind == OSC_TOKEN_NAME &&
        second[1].kind == '=') { /* (EXPR, x = FROM..TO) */
        p->is_literal = 0;
        return parse_body(p, b, second, osc_parse_sum) && osc_parser_expect(p, ',') && skip(p, 2) &&
               parse_end(p, &b->from, OSC_TOKEN_RANGE) && parse_end(p, &b->to, 0);
    }
    if (count >= 2 && osc_token_closing(second->kind) != 0 && second[1].kind == OSC_TOKEN_NAME &&
        second[2].kind == ',') {
        p->is_literal = 0;
        return parse_range_last(p, b, second);
    }
    return parse_body(p, b, count > 3 ? second : NULL, osc_parse_sum) &&
           osc_parser_expect(p, ',') && (count <= 3 || (skip(p, 1) && osc_parser_expect(p, ','))) &&
           parse_end(p, &b->from, ',') && parse_end(p, &b->to, 0);
}

/* The dx of the integrand that starts here, or NULL. Sets *is_inner unless it ends the integrand.
 */
static const osc_token *find_differential(int *is_inner, osc_parser *p) {
    osc_scope trial;
    osc_scope_enter(p, &trial, OSC_NODE_INTEGRAL, NULL);
    const osc_token *inner = osc_parser_inner_differential(p), *t = p->token;
    while (inner == NULL && t->kind != OSC_TOKEN_END && !osc_parser_is_differential(p, t))
        t += osc_token_closing(t->kind) != 0 ? t->partner - (t - p->tokens.items) : 1;
    osc_scope_leave(p, &trial, NULL);
    *is_inner = inner != NULL;
    return inner != NULL ? inner : t->kind != OSC_TOKEN_END ? t : NULL;
}

/* EXPR dx. With the dx inside, the integrand ends at the next + or -. */
static int parse_integrand(osc_parser *p, binder *b) {
    int is_inner = 0;
    const osc_token *differential = find_differential(&is_inner, p), *outer = p->differential;
    if (differential == NULL)
        return osc_parser_fail(p, b->keyword->begin,
                               "this integral must end in its differential, such as dx") != NULL;
    p->differential = is_inner ? differential : NULL;
    if (!parse_body(p, b, differential + 1, is_inner ? osc_parse_product : osc_parse_sum))
        return 0;
    if (is_inner ? p->differential != NULL : p->token != differential)
        return osc_parser_fail_expecting(p, is_inner ? "expected the differential"
                                                     : "expected an operator") != NULL;
    p->differential = outer;
    return skip(p, is_inner ? 0 : 2);
}

/* A limit after `mark`, or in digits of the kind `script`. */
static int parse_limit(osc_parser *p, osc_node **end, int mark, int script) {
    if (p->token->kind == script)
        *end = osc_parse_script(p);
    else if (osc_parser_expect(p, mark))
        *end = p->token->kind == '{' ? osc_parse_group(p) : osc_parse_latex_argument(p);
    return *end != NULL;
}

/* \int_a^b EXPR dx; or \sum_{n=a}^b EXPR or \sum_{n \ge a} EXPR, which end at the next + or -. */
static int parse_with_limits(osc_parser *p, binder *b) {
    p->is_literal = 0;
    if (b->kind == OSC_NODE_INTEGRAL)
        return parse_limit(p, &b->from, '_', OSC_TOKEN_SUBSCRIPT) &&
               parse_limit(p, &b->to, '^', OSC_TOKEN_SUPERSCRIPT) && parse_integrand(p, b);
    if (!osc_parser_expect(p, '_') || !osc_parser_expect(p, '{'))
        return 0;
    const osc_token *variable = p->token;
    skip(p, 1);
    const int is_open = osc_parser_accept(p, OSC_TOKEN_AT_LEAST);
    if ((!is_open && !osc_parser_expect(p, '=')) || !parse_end(p, &b->from, '}'))
        return 0;
    if (is_open && p->token->kind != '^')
        b->to = implied_infinity(p, b);
    return (b->to != NULL || parse_limit(p, &b->to, '^', OSC_TOKEN_SUPERSCRIPT)) &&
           parse_body(p, b, variable, osc_parse_product);
}

static int expect_closing(osc_parser *p, int closing) {
    if (p->token->kind != ',')
        return osc_parser_expect(p, closing);
    return osc_parser_fail(p, p->token->begin,
                           "expected '%c': options and further ranges are not read",
                           closing) != NULL;
}

osc_node *osc_parse_binder(osc_parser *p, osc_node_kind kind) {
    binder b = {.kind = kind, .keyword = p->token - 1};
    const int open = p->token->kind, was_in_bars = p->in_bars;
    const int has_limits = open == '_' || open == OSC_TOKEN_SUBSCRIPT;
    if (!has_limits && open != '(' && open != '[')
        return osc_parser_fail(p, b.keyword->begin, "the function '%.*s' needs '('",
                               OSC_TOKEN_TEXT(p, b.keyword));
    p->in_bars &= has_limits;
    if (has_limits ? !parse_with_limits(p, &b)
                   : !parse_bracketed(p, &b) || !expect_closing(p, osc_token_closing(open)))
        return NULL;
    p->in_bars = was_in_bars;
    osc_node *node = osc_node_new(p->pool, kind, b.body, b.from, b.to);
    node->variable = b.scope.variable;
    return osc_parser_span(p, node, b.keyword->begin, p->consumed);
}
