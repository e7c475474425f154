import type { ProtoFile } from './ast.ts';
import { fileFromBase64 } from './descriptor/from-descriptor.ts';
import { parseText } from './text/parse.ts';
import { printFile } from './text/print.ts';

/** The only `.proto` text made of these characters alone is a `//` comment. */
const BASE64 = /^(?!\/\/)[A-Za-z0-9+/]+={0,2}$/;

/** Reads `.proto` text, or a FileDescriptorProto in base64. */
export function readFile(input: string): ProtoFile {
  const text = input.replace(/^\uFEFF/, '');
  // A descriptor goes through text so that it means exactly what its stored text will.
  return parseText(BASE64.test(text) ? printFile(fileFromBase64(text)) : text);
}
