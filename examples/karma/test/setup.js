import * as chai from 'chai';
import { attach } from 'mocha-lucid/browser';
import { snapshots } from 'mocha-lucid/chai';

// Where mocha-lucid is installed and not linked, `import 'mocha-lucid/browser'` alone finds this Chai.
attach(chai);
chai.use(snapshots);
