//! What an error calls each rule of the grammar.

use super::grammar::Rule;

/// What to call a rule, unless it is an operator that merely could have come next.
pub fn describe(rule: Rule) -> Option<&'static str> {
    use Rule::*;
    Some(match rule {
        file | statement | EOI => "a statement such as `spec name := …`",
        paths | meet | sequence | unary | atom => "a path such as `\"r1\" .*`",
        spec | term | guarded | case => "a spec such as `.* : preserve`",
        relation | choice | steps | step => "a relation such as `id(.*)`",
        formula | formula_and | formula_not => "a comparison such as `PreState == PostState`",
        attributes | attributes_and | attributes_not | attribute => "a test such as `group == \"core\"`",
        traffic | traffic_and | traffic_not | field => "a test of the traffic, such as a field, `==` and a value",
        modifier => "a modifier such as `preserve`",
        intent | item | action => "an item such as `drain(\"r1\")`",
        measures | measure => "a measure such as `count(PostState)`",
        name => "a name",
        string => "a value in quotes",
        integer => "a whole number",
        value => "a value such as an address, a prefix or a number",
        level => "`interface`, `device` or `group`",
        order => "a comparison such as `<= 8`",
        assign => "`:=`",
        colon => "`:` and a modifier",
        comma => "`,`",
        arrow => "`->`",
        open => "`(`",
        close => "`)`",
        close_brace => "`}`",
        close_excluded => "`]`",
        semicolon => "`;`",
        equal => "`==`",
        unequal => "`!=`",
        like => "`=~`",
        at_most => "`<=`",
        kw_in => "`in`",
        kw_else => "`else`",
        kw_otherwise => "`otherwise`",
        _ => return None,
    })
}
