import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { MergeView } from '@codemirror/merge';
import { EditorState, type Extension } from '@codemirror/state';
import { EditorView, keymap, lineNumbers } from '@codemirror/view';
import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { appearance } from './appearance.ts';

/** A diff that would take longer is shown more coarsely. */
const DIFF_BUDGET = { scanLimit: 10_000, timeout: 500 };

export interface CodeProps {
  readonly label: string;
  readonly value: string;
  /** Without it, the text is read-only. */
  readonly onChange?: (value: string) => void;
}

export interface DiffProps {
  readonly before: CodeProps;
  readonly after: CodeProps;
  /** Hides long runs of unchanged lines. */
  readonly isFolded: boolean;
}

function basics(label: string): Extension {
  return [
    appearance,
    lineNumbers(),
    EditorView.lineWrapping,
    EditorView.contentAttributes.of({ 'aria-label': label, tabindex: '0' }),
    EditorView.cspNonce.of(document.querySelector<HTMLElement>('link[nonce]')?.nonce ?? ''),
  ];
}

const READ_ONLY = EditorState.readOnly.of(true);

/** Left to type over coloured text, Chromium keeps the colour in an inline style, which the policy refuses. */
const typeOverSelection = EditorView.domEventHandlers({
  beforeinput(event, view) {
    // The document's selection, because the editor hears of a new one a moment later.
    const selected = document.getSelection();
    if (event.inputType !== 'insertText' || event.data === null || !selected || selected.isCollapsed) return false;
    const range = selected.getRangeAt(0);
    const from = view.posAtDOM(range.startContainer, range.startOffset);
    const to = view.posAtDOM(range.endContainer, range.endOffset);
    const insert = view.state.toText(event.data);
    const selection = { anchor: from + insert.length };
    view.dispatch({ changes: { from, to, insert }, selection, userEvent: 'input.type', scrollIntoView: true });
    return true;
  },
});

export function CodeView({ label, value, onChange }: CodeProps): VNode {
  const parent = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView>(null);
  const report = useRef(onChange);
  report.current = onChange;

  useLayoutEffect(() => {
    // Tab is left unbound, so that it moves the focus on.
    const editing = [
      history(),
      typeOverSelection,
      keymap.of([...defaultKeymap, ...historyKeymap]),
      EditorView.updateListener.of(({ docChanged, state }) => docChanged && report.current?.(state.doc.toString())),
    ];
    const extensions = [basics(label), onChange ? editing : READ_ONLY];
    view.current = new EditorView({ parent: parent.current ?? undefined, doc: value, extensions });
    return () => view.current?.destroy();
  }, [label]);

  useLayoutEffect(() => {
    const shown = view.current?.state.doc.toString() ?? value;
    if (shown !== value) view.current?.dispatch({ changes: { from: 0, to: shown.length, insert: value } });
  }, [value]);

  return <div ref={parent} class={onChange ? 'code editable' : 'code'} />;
}

export function DiffView({ before, after, isFolded }: DiffProps): VNode {
  const parent = useRef<HTMLDivElement>(null);

  useLayoutEffect(() => {
    const view = new MergeView({
      parent: parent.current ?? undefined,
      a: { doc: before.value, extensions: [basics(before.label), READ_ONLY] },
      b: { doc: after.value, extensions: [basics(after.label), READ_ONLY] },
      collapseUnchanged: isFolded ? { margin: 12, minSize: 20 } : undefined,
      diffConfig: DIFF_BUDGET,
    });
    return () => view.destroy();
  }, [before.label, before.value, after.label, after.value, isFolded]);

  return <div ref={parent} class="code" />;
}
