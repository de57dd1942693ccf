import { isSecretName } from '../../values/secrets.js';

/** Uses of the word "key" that name no secret: `Object.keys(x)`, `x[key]`, `x.get(key)`. */
const LOOKUPS = /\.keys\(|\[key\]|\.(?:get|has)\(key\)/g;

/** `process.env` as a whole, and not one variable of it. */
const WHOLE_ENVIRONMENT = /(?:\bprocess\.env|\(env)\b(?!\??\.|\[)/;

/** Whether the source of an expression says that its value is a secret, or is made from one. */
export const readsSecret = (source: string): boolean =>
  WHOLE_ENVIRONMENT.test(source) || isSecretName(source.replace(LOOKUPS, ' '));
