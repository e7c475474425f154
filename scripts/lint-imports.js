/** An oxlint plugin that keeps each folder to the imports that docs/architecture.md allows it. */
import { dirname, relative, resolve, sep } from 'node:path';

const ROOT = resolve(import.meta.dirname, '..');

/** Plain data and small helpers with no AWS in them, which deploy-time code and clients may share with handlers. */
const SHARED =
  /^functions\/(platform\/(async|collections|resources|smoke-run|time|version)|configs\/(catalogue|setting-types))\.ts$/;

/** For each folder, whether it may import a path, given the feature that the importer belongs to. */
const POLICIES = {
  functions(target, feature, file) {
    if (target.startsWith(`functions/${feature}/`) || target === 'package.json') return true;
    if (feature === 'platform' || feature === 'formats') return false;
    // The descriptions of routes share shapes that no handler needs, so those stay out of each index.
    if (/\/openapi[./]/.test(file) && /^functions\/[^/]+\/openapi\.ts$/.test(target)) return true;
    return /^(functions\/(platform\/|[^/]+\/index\.ts$)|templates\/)/.test(target);
  },
  lib: (target) => target.startsWith('lib/') || SHARED.test(target),
  cli: (target) =>
    /^(cli\/|functions\/formats\/|functions\/.*\/(wire|limits)\.ts$)/.test(target) || SHARED.test(target),
  console: (target) =>
    /^(console\/|functions\/platform\/caller\.ts$|functions\/.*\/(wire|limits)\.ts$)/.test(target) ||
    SHARED.test(target),
  local: (target) => /^(local|lib\/topology|functions)\//.test(target),
};

function findProblem(file, source) {
  const [folder, feature] = file.split('/');
  if (!source.startsWith('.')) {
    if (feature === 'formats' && /^(@aws-sdk|node:)/.test(source))
      return 'formats must run anywhere, so it imports neither AWS nor Node';
    if (folder === 'console' && /^(@aws-sdk|node:)/.test(source)) return 'the console runs in a browser';
    if (/^(aws-cdk-lib|constructs)/.test(source) && (feature === 'topology' || folder !== 'lib'))
      return 'the CDK is for the stacks only';
    return undefined;
  }
  const target = fromRoot(resolve(ROOT, dirname(file), source));
  return POLICIES[folder](target, feature, file) ? undefined : `${folder}/${feature} may not import ${target}`;
}

const fromRoot = (path) => relative(ROOT, path).replaceAll(sep, '/');

const layers = {
  create(context) {
    const file = fromRoot(context.filename);
    if (!Object.hasOwn(POLICIES, file.split('/')[0])) return {};
    function check({ source, importKind }) {
      // Types leave nothing behind at run time, so clients and stacks may name any.
      if (typeof source?.value !== 'string' || (importKind === 'type' && !file.startsWith('functions/'))) return;
      const message = findProblem(file, source.value);
      if (message) context.report({ node: source, message });
    }
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportAllDeclaration: check,
      ExportNamedDeclaration: check,
    };
  },
};

export default { meta: { name: 'weir' }, rules: { layers } };
