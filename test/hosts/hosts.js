import { project, ROOT } from '../support/project.js';

export const PACKAGES = `${ROOT}test/versions/hosts/node_modules`;

/** A project that has the packages of test/versions/hosts. */
export const hostProject = (files) => project(files, { stack: 'hosts' });

export const outcomes = ({ tests }) => tests.map(({ state, assertions }) => `${state} ${assertions}`);
