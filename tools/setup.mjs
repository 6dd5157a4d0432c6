// `npm run build`, and the first step of the other scripts.
import { setUp } from './steps.mjs';

setUp();
