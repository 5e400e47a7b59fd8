// Loaded first. Otherwise Zod tries whether it may evaluate text, which the page's policy reports as a fault.
import { config } from "zod";

config({ jitless: true });
