import { nest } from '../../fuzz/shapes/build.ts';
import { render } from '../../monitors/freemarker/support.ts';
import { type Probes, text } from '../probe.ts';

export const TEMPLATES: Probes = {
  Templates: {
    'A template': (n) => render(text(n)),
    'Nesting of directives and brackets': (n) => render(nest(n, '<#if true>', '', '</#if>')),
    'Nesting of `escape`': (n) => render(nest(n, '<#escape x as x>', '', '</#escape>')),
    'A number': (n) => render(`\${${'9'.repeat(n - 1)} * 10}`),
    'Decimals that `#{…}` asks for': (n) => render(`#{1; M${n}}`),
    'The output, and any string built on the way': (n) => render(`\${""?left_pad(${n})}`),
    'A rendering': (n) => render(`<#list 1..${n / 2} as i></#list>`),
    'Calls and operators under way at once': (n) => render(`\${1${'+1'.repeat(n - 2)}}`),
    'A regular expression, number format or date format': (n) => render(`\${1?string("${'0'.repeat(n)}")}`),
    'A key in a hash literal': (n) => render(`\${{"${text(n)}": 1}?size}`),
    'Nesting of data': (n) => render('${data?size}', { data: JSON.parse(nest(n, '[', '', ']')) }),
    'The year of a date': (n) => render(`\${"${n}-06"?date("y-M")}`),
  },
};
