// A digest of each file's tree, by Go's own parser.
package main

import (
	"bufio"
	"crypto/sha256"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"io"
	"os"
	"reflect"
	"strconv"
)

func dump(out io.Writer, value reflect.Value) {
	if value.Kind() == reflect.Interface && !value.IsNil() {
		value = value.Elem()
	}
	switch node := value.Interface().(type) {
	case *ast.ParenExpr:
		dump(out, reflect.ValueOf(node.X))
		return
	case *ast.EmptyStmt, token.Pos, *ast.CommentGroup, []*ast.CommentGroup:
		return
	case *ast.BasicLit:
		if node != nil && node.Kind == token.STRING {
			text, _ := strconv.Unquote(node.Value)
			fmt.Fprintf(out, "%q", text)
			return
		}
	case *ast.CallExpr:
		fmt.Fprint(out, node.Ellipsis.IsValid())
	case *ast.TypeSpec:
		fmt.Fprint(out, node.Assign.IsValid())
	}
	switch value.Kind() {
	case reflect.Pointer, reflect.Interface:
		if !value.IsNil() {
			dump(out, value.Elem())
		}
	case reflect.Slice:
		for at := 0; at < value.Len(); at++ {
			dump(out, value.Index(at))
		}
	case reflect.Struct:
		fmt.Fprint(out, "(", value.Type())
		for at := 0; at < value.NumField(); at++ {
			fmt.Fprint(out, ",")
			dump(out, value.Field(at))
		}
		fmt.Fprint(out, ")")
	default:
		fmt.Fprint(out, value.Interface())
	}
}

func main() {
	for paths := bufio.NewScanner(os.Stdin); paths.Scan(); {
		file, err := parser.ParseFile(token.NewFileSet(), paths.Text(), nil, parser.SkipObjectResolution)
		if err != nil {
			fmt.Println("!")
			continue
		}
		digest := sha256.New()
		dump(digest, reflect.ValueOf(file))
		fmt.Printf("%x\n", digest.Sum(nil))
	}
}
