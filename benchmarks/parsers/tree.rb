# A digest of each file's tree, by Ruby's own parser.
require "digest"

def dump(node)
  return node.inspect unless node.is_a?(RubyVM::AbstractSyntaxTree::Node)
  return "line" if node.type == :LIT && node.source == "__LINE__"
  parts = statements(node).map { |each| dump(each) }
  return parts.first || "nil" if node.type == :BLOCK && parts.size < 2
  return "nil" if node.type == :BEGIN && node.children == [nil]
  "(#{node.type} #{parts.join(" ")})"
end

# A block loses its empty statements, and takes in those of the blocks inside it.
def statements(node)
  return node.children unless node.type == :BLOCK
  kept = node.children.compact.reject { |each| each.type == :BEGIN && each.children == [nil] }
  kept.flat_map { |each| each.type == :BLOCK ? statements(each) : [each] }
end

$stdin.each_line(chomp: true) do |path|
  text = File.read(path, encoding: "UTF-8")
  puts Digest::MD5.hexdigest(dump(RubyVM::AbstractSyntaxTree.parse(text, keep_script_lines: true)))
rescue SyntaxError, ArgumentError
  puts "!"
end
