export { inspect, types } from 'node:util';

export const areSameBytes = (one: Uint8Array, other: Uint8Array): boolean => Buffer.compare(one, other) === 0;

export const isBuffer = (value: unknown): boolean => Buffer.isBuffer(value);

export const toBase64 = (bytes: Uint8Array): string => Buffer.from(bytes).toString('base64');

export const fromBase64 = (text: string): Buffer => Buffer.from(text, 'base64');
