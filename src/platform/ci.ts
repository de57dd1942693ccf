import ciInfo from 'ci-info';
import { host } from './host.js';

const stated = host.env['CI'];

/** Whether a CI server runs us. `CI` decides if it is set. Jenkins, TeamCity and Azure set only variables of their own. */
export const isCi = stated ? !/^(?:false|0)$/i.test(stated) : ciInfo.isCI;
