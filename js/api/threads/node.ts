/**
 * Node's built-in modules, or nothing in a browser. They are not imported, so that one build serves both
 * and no bundler sees them.
 */
export const nodeModule = globalThis.process?.getBuiltinModule as typeof process.getBuiltinModule | undefined;
