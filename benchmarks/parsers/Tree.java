// A digest of each file's tree, by the Java compiler's own parser.
import com.sun.source.tree.*;
import com.sun.source.util.*;
import java.util.*;
import javax.tools.*;

public class Tree {
  static class Dump extends TreeScanner<Void, StringBuilder> {
    @Override
    public Void scan(com.sun.source.tree.Tree node, StringBuilder out) {
      if (node == null || node instanceof EmptyStatementTree) return null;
      if (node instanceof ParenthesizedTree inner) return scan(inner.getExpression(), out);
      out.append('(').append(node.getKind());
      if (node instanceof IdentifierTree || node instanceof LiteralTree) out.append(node);
      if (node instanceof PrimitiveTypeTree) out.append(node);
      if (node instanceof ModifiersTree each) out.append(each.getFlags());
      if (node instanceof MemberSelectTree each) out.append(each.getIdentifier());
      if (node instanceof MemberReferenceTree each) out.append(each.getName());
      if (node instanceof VariableTree each) out.append(each.getName());
      if (node instanceof MethodTree each) out.append(each.getName());
      if (node instanceof ClassTree each) out.append(each.getSimpleName());
      super.scan(node, out);
      out.append(')');
      return null;
    }
  }

  public static void main(String[] args) throws Exception {
    JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
    StandardJavaFileManager files = compiler.getStandardFileManager(problem -> {}, null, null);
    for (Scanner paths = new Scanner(System.in); paths.hasNextLine(); ) {
      var problems = new DiagnosticCollector<JavaFileObject>();
      var source = files.getJavaFileObjects(paths.nextLine());
      var out = new StringBuilder();
      new Dump().scan(((JavacTask) compiler.getTask(null, files, problems, null, null, source)).parse(), out);
      boolean failed = problems.getDiagnostics().stream().anyMatch(d -> d.getKind() == Diagnostic.Kind.ERROR);
      System.out.println(failed ? "!" : UUID.nameUUIDFromBytes(out.toString().getBytes()));
    }
  }
}
