// Underlines every alternative of a conflict. The server reports the first as a problem, and the others as hints that
// point at it, so that the list of problems counts it once. VS Code alone would give a hint only three dots.

import * as vscode from "vscode";

const { Error, Warning, Information, Hint } = vscode.DiagnosticSeverity;

function squiggle(colour: string): vscode.TextEditorDecorationType {
  return vscode.window.createTextEditorDecorationType({
    textDecoration: `underline wavy var(--vscode-${colour}-foreground) 1px; text-underline-offset: 3px; text-decoration-skip-ink: none`,
    overviewRulerColor: new vscode.ThemeColor(`${colour}.foreground`),
    overviewRulerLane: vscode.OverviewRulerLane.Right,
    rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
  });
}

/** VS Code shows a hint's message over its first two characters only. This shows it over the others. */
function explanation({ range, message }: vscode.Diagnostic): vscode.DecorationOptions[] {
  const start = range.start.translate(0, 2);
  if (!start.isBefore(range.end)) return [];
  return [{ range: range.with({ start }), hoverMessage: new vscode.MarkdownString().appendCodeblock(message, "plaintext") }];
}

export class Rivals implements vscode.Disposable {
  private readonly squiggles = new Map([
    [Error, squiggle("editorError")],
    [Warning, squiggle("editorWarning")],
    [Information, squiggle("editorInfo")],
  ]);
  private readonly explanation = vscode.window.createTextEditorDecorationType({});
  private readonly subscriptions = [
    vscode.window.onDidChangeVisibleTextEditors((editors) => editors.forEach((editor) => this.underline(editor))),
    vscode.languages.onDidChangeDiagnostics(({ uris }) => {
      const changed = new Set(uris.map(String));
      for (const editor of vscode.window.visibleTextEditors) {
        if (changed.has(String(editor.document.uri))) this.underline(editor);
      }
    }),
  ];

  dispose(): void {
    vscode.Disposable.from(...this.subscriptions, ...this.squiggles.values(), this.explanation).dispose();
  }

  private underline(editor: vscode.TextEditor): void {
    const ours = vscode.languages.getDiagnostics(editor.document.uri).filter(({ source }) => source === "bnfls");
    const key = ({ start }: vscode.Range): string => `${start.line}:${start.character}`;
    const problems = new Map(ours.filter(({ severity }) => severity !== Hint).map(({ range, severity }) => [key(range), severity]));
    const severityOfProblem = ({ relatedInformation }: vscode.Diagnostic): vscode.DiagnosticSeverity | undefined => {
      const problem = relatedInformation?.[0]?.location.range;
      return problem && problems.get(key(problem));
    };
    const rivals = ours.filter((hint) => hint.severity === Hint && severityOfProblem(hint) !== undefined);
    for (const [severity, decoration] of this.squiggles) {
      editor.setDecorations(decoration, rivals.filter((hint) => severityOfProblem(hint) === severity).map(({ range }) => range));
    }
    editor.setDecorations(this.explanation, rivals.flatMap(explanation));
  }
}
