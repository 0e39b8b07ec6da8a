<?php
// A digest of each file's tree, by PHP's own parser.
function dump($node): string {
    if (!$node instanceof ast\Node) return var_export($node, true);
    $children = array_diff_key($node->children, ["docComment" => 0, "__declId" => 0]);
    // The flag of a conditional only records that it stood in brackets.
    $flags = $node->kind == ast\AST_CONDITIONAL ? 0 : $node->flags;
    return "($node->kind $flags " . implode(" ", array_map("dump", $children)) . ")";
}

while ($path = rtrim((string) fgets(STDIN))) {
    try {
        echo md5(dump(@ast\parse_file($path, 90))), "\n";
    } catch (CompileError) {
        echo "!\n";
    }
}
