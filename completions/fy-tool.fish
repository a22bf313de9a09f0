complete -c fy-tool -s f -l file -d 'Read FILE instead of standard input' -r -F
complete -c fy-tool -s T -l to -d 'Join into PATH of the first document' -r
complete -c fy-tool -s t -l trim -d 'Print only PATH of the result' -r
complete -c fy-tool -l lists -d 'How two sequences join' -r -f -a "append\t''
replace\t''
unique\t''
by-key=NAME\t''"
complete -c fy-tool -l nulls -d 'What a null in a later document does' -r -f -a "replace\t'It replaces the old value'
delete\t'It removes its key'"
complete -c fy-tool -s F -l from -d 'Where a query starts, or the part of each later document to join' -r
complete -c fy-tool -l set -d 'Give each match a new value; missing keys at the end of PATH are created' -r
complete -c fy-tool -l set-string -d 'Like --set, with TEXT taken as one string whatever it holds' -r
complete -c fy-tool -l append -d 'Add an item to each matching sequence' -r
complete -c fy-tool -l delete -d 'Remove each matching entry' -r
complete -c fy-tool -l patch -d 'Apply the RFC 6902 patch in FILE, whole or not at all' -r -F
complete -c fy-tool -l glob -d 'In a folder, take the files that match PATTERN [default: *.yaml and *.yml]' -r
complete -c fy-tool -l exclude -d 'In a folder, leave out the files and folders that match PATTERN' -r
complete -c fy-tool -s m -l mode -d 'The layout of the output' -r -f -a "original\t'Block or flow, as in the input'
block\t'Block style throughout'
flow\t'Flow style, an entry a line'
flow-oneline\t'Flow style, a document a line'
flow-compact\t'Flow style, with as many entries a line as --width allows'
json\t'JSON, an entry a line'
json-tp\t'The same as json'
json-oneline\t'JSON, a document a line'
json-compact\t'JSON, with as many entries a line as --width allows'
dejson\t'Block style, without needless double quotes'
pretty\t'Block style, with literal blocks for several lines'
yamlfmt\t'The same as pretty'
preserve\t'The input\'s own bytes'"
complete -c fy-tool -s i -l indent -d 'Spaces for each level' -r
complete -c fy-tool -s w -l width -d 'Fold long scalars at the first space past column N; inf or 255 never folds [default: 80]' -r
complete -c fy-tool -s C -l color -d 'Colour the output; auto means on a terminal, unless NO_COLOR is set' -r -f -a "on\t''
off\t''
auto\t''"
complete -c fy-tool -l csv-separator -d 'The character between the cells of a table; `\\t` is a tab [default: ,]' -r
complete -c fy-tool -l alias-limit -d 'The most nodes that a document\'s aliases may expand to, and 32 bytes for each in memory [default: 100000000]' -r
complete -c fy-tool -s j -l json -d 'Read strict JSON, or JSON with comments; auto goes by the file\'s name' -r -f -a "no\t''
force\t''
comments\t''
auto\t''"
complete -c fy-tool -s I -l include -d 'Look for files in DIR too' -r -f -a "(__fish_complete_directories)"
complete -c fy-tool -s d -l debug-level -d 'The least severe message to print, 0 to 4: 4 silences warnings' -r
complete -c fy-tool -l threads -d 'Use at most N threads on large or many inputs [default: the cores available]' -r
complete -c fy-tool -l install-links -d 'Make the fy-* links in DIR, by default beside this binary' -r -f -a "(__fish_complete_directories)"
complete -c fy-tool -l stand-in-for -d 'With --install-links, also make a link with the name of this tool, which it then hides' -r
complete -c fy-tool -l print-completions -d 'Print completions for every name' -r -f -a "bash\t''
zsh\t''
fish\t''"
complete -c fy-tool -l disable-diag -r
complete -c fy-tool -l enable-diag -r
complete -c fy-tool -l show-diag -r
complete -c fy-tool -l hide-diag -r
complete -c fy-tool -l dump-pathexpr -d 'Print the parsed expression before the results'
complete -c fy-tool -l no-exec -l noexec -d 'Do not run the expression'
complete -c fy-tool -l with-filename -d 'Start each line of a result with the name of its file'
complete -c fy-tool -l raw -d 'Print each scalar as its text on a line, with no quotes or `---`'
complete -c fy-tool -s l -l follow -d 'Follow a final alias, look into merge keys, and edit through aliases'
complete -c fy-tool -l exit-status -d 'Exit with 3 if a path matches nothing'
complete -c fy-tool -l in-place -d 'Replace each file with the result; a join replaces its first file'
complete -c fy-tool -l check -d 'Write nothing; name each file that would change, and exit with 3 if there is one'
complete -c fy-tool -l show-diff -d 'With --check, print what would change as a unified diff'
complete -c fy-tool -l dump-path -d 'Print each event\'s path on standard error'
complete -c fy-tool -s r -l resolve -d 'Expand aliases and merge keys'
complete -c fy-tool -s s -l sort -d 'Sort the keys of each mapping'
complete -c fy-tool -s c -l comment -d 'Keep comments and blank lines; implies --preserve-flow-layout'
complete -c fy-tool -l preserve-flow-layout -d 'Keep a flow collection that was written on one line on one line'
complete -c fy-tool -l indented-seq-in-map -d 'Indent a sequence under its key'
complete -c fy-tool -l strip-labels -d 'Leave out anchors'
complete -c fy-tool -l strip-tags -d 'Leave out tags'
complete -c fy-tool -l strip-doc -d 'Leave out directives, `---` and `...`'
complete -c fy-tool -l strip-empty-kv -d 'Leave out entries whose value is empty'
complete -c fy-tool -l no-ending-newline -d 'Leave out the last line break, unless it belongs to a block scalar'
complete -c fy-tool -s V -l visible -d 'Show spaces, indentation and line breaks'
complete -c fy-tool -l null-output -d 'Check the input and print nothing'
complete -c fy-tool -l disable-flow-markers -d 'Do not mark flow collections with {} and []'
complete -c fy-tool -l disable-doc-markers -d 'Do not show `---` and `...`'
complete -c fy-tool -l disable-scalar-styles -d 'Show each scalar as double-quoted'
complete -c fy-tool -l tsv-format -d 'Print a table with tabs, which has the place of each event'
complete -c fy-tool -l document-event-stream -d 'Build each document first, so that -r and -s apply'
complete -c fy-tool -l front-matter -d 'Read only the YAML between two `---` lines at the top, as is done for Markdown files'
complete -c fy-tool -l yaml-1.1 -d 'Type scalars by YAML 1.1 where no directive says otherwise'
complete -c fy-tool -l yaml-1.2 -d 'Type scalars by the YAML 1.2 core schema, as is the default'
complete -c fy-tool -l yaml-1.3 -d 'Read YAML 1.3, whose draft rules are those of 1.2'
complete -c fy-tool -l sloppy-flow-indentation -d 'Accept any indentation inside brackets and quotes'
complete -c fy-tool -l allow-duplicate-keys -d 'Keep a key that a mapping has twice'
complete -c fy-tool -l disable-depth-limit -d 'Accept nesting deeper than 1,024 levels'
complete -c fy-tool -l ypath-aliases -d 'Read an alias that names no anchor as a ypath expression'
complete -c fy-tool -l streaming -d 'Dump without building a tree, in constant memory; duplicate keys go unchecked'
complete -c fy-tool -l no-streaming -d 'Build a tree, as is the default'
complete -c fy-tool -l collect-errors -d 'After a bad file, go on to the next'
complete -c fy-tool -l yaml-version -l yaml-version-dump -d 'Print the YAML versions that are supported'
complete -c fy-tool -l dry-run -d 'Check the options, and read and print nothing'
complete -c fy-tool -s q -l quiet -d 'Print no warnings'
complete -c fy-tool -s v -l version -d 'Print the version'
complete -c fy-tool -s h -l help -d 'Print this help'
complete -c fy-tool -l print-man -d 'Print the man page of the name or mode in use'
complete -c fy-tool -l disable-accel
complete -c fy-tool -l disable-buffering
complete -c fy-tool -l disable-mmap
complete -c fy-tool -l prefer-recursive
complete -c fy-tool -l recreating
complete -c fy-tool -l dump -d 'Reformat or convert YAML and JSON'
complete -c fy-tool -l yq -d 'Run a yq expression; an update keeps the file\'s layout'
complete -c fy-tool -l jq -d 'Run a jq program; an update changes only the bytes that it must'
complete -c fy-tool -l fmt -d 'Tidy white space by the rules of yamllint\'s configuration, and change nothing else'
complete -c fy-tool -l lint -d 'Check style as yamllint does, and fix what is safe to fix'
complete -c fy-tool -l validate -d 'Check documents against JSON Schema or Kubernetes definitions'
complete -c fy-tool -l lsp -d 'Serve an editor, by the Language Server Protocol on standard input and output'
complete -c fy-tool -l diff -d 'Compare two files or folders by their data'
complete -c fy-tool -l merge -d 'Merge the changes of two versions entry by entry, and keep their text'
complete -c fy-tool -l filter -d 'Print the node at each path'
complete -c fy-tool -l ypath -d 'Print every node that an expression matches'
complete -c fy-tool -l join -d 'Merge documents into the first one'
complete -c fy-tool -l edit -d 'Set, append or delete values, and leave every other byte as it is'
complete -c fy-tool -l compose -d 'Dump documents, and on request the path of each node'
complete -c fy-tool -l testsuite -d 'Print parse events in the notation of the yaml-test-suite'
complete -c fy-tool -l scan-dump -d 'Print each token with its position, as it is written'
complete -c fy-tool -l parse-dump -d 'Print each event with its position and its decoded text'
complete -c fy-dump --wraps fy-tool
complete -c fy-filter --wraps fy-tool
complete -c fy-ypath --wraps fy-tool
complete -c fy-join --wraps fy-tool
complete -c fy-edit --wraps fy-tool
complete -c fy-compose --wraps fy-tool
complete -c fy-testsuite --wraps fy-tool
complete -c fy-yq -l expression -d 'The expression, for one that could be taken for a file' -r
complete -c fy-yq -l from-file -d 'Read the expression from FILE' -r -F
complete -c fy-yq -s n -l null-input -d 'Read no input, and run the expression on null' -r -f -a "true\t''
false\t''"
complete -c fy-yq -s e -l exit-status -d 'Exit with 1 unless some result is neither null nor false' -r -f -a "true\t''
false\t''"
complete -c fy-yq -l string-interpolation -d 'Expand \\(…) in strings [default: true]' -r -f -a "true\t''
false\t''"
complete -c fy-yq -l security-disable-env-ops -d 'Refuse env, strenv and envsubst' -r -f -a "true\t''
false\t''"
complete -c fy-yq -l security-disable-file-ops -d 'Refuse load and its kin' -r -f -a "true\t''
false\t''"
complete -c fy-yq -l security-enable-system-operator -r -f -a "true\t''
false\t''"
complete -c fy-yq -l yaml-fix-merge-anchor-to-spec -r -f -a "true\t''
false\t''"
complete -c fy-yq -l header-preprocess -r -f -a "true\t''
false\t''"
complete -c fy-yq -s I -l indent -d 'Indent by N spaces; 0 puts JSON on one line [default: 2, or as the input has it]' -r
complete -c fy-yq -s s -l split-exp -d 'Write each result to the file that this expression names; $index counts the results' -r
complete -c fy-yq -l split-exp-file -d 'Read the expression of --split-exp from FILE' -r -F
complete -c fy-yq -s c -l yaml-compact-seq-indent -d 'Put each `-` in the column of its key' -r -f -a "true\t''
false\t''"
complete -c fy-yq -s P -l prettyPrint -d 'Use block style, and only the quotes that a string needs' -r -f -a "true\t''
false\t''"
complete -c fy-yq -s r -l unwrapScalar -d 'Print a scalar as its bare text [default: true, but not for JSON]' -r -f -a "true\t''
false\t''"
complete -c fy-yq -s N -l no-doc -d 'Print no `---`' -r -f -a "true\t''
false\t''"
complete -c fy-yq -s 0 -l nul-output -d 'End each result with a NUL' -r -f -a "true\t''
false\t''"
complete -c fy-yq -s C -l colors -d 'Use colours' -r -f -a "true\t''
false\t''"
complete -c fy-yq -s M -l no-colors -d 'Use no colours' -r -f -a "true\t''
false\t''"
complete -c fy-yq -s i -l inplace -d 'Replace the first file with the results' -r -f -a "true\t''
false\t''"
complete -c fy-yq -s p -l input-format -d 'yaml, json, toml, xml, csv, tsv, props, ini, env, base64 or uri [default: by the file\'s name]' -r
complete -c fy-yq -s o -l output-format -d 'Any of those, or shell [default: by the first file\'s name, or yaml after -p]' -r
complete -c fy-yq -l properties-separator -d 'What stands between a property and its value [default: " = "]' -r
complete -c fy-yq -l shell-key-separator -d 'What joins the keys in a variable\'s name [default: _]' -r
complete -c fy-yq -l xml-attribute-prefix -d 'What starts the key of an attribute [default: +@]' -r
complete -c fy-yq -l xml-content-name -d 'The key of an element\'s text [default: +content]' -r
complete -c fy-yq -l xml-directive-name -d 'The key of a directive such as <!DOCTYPE …> [default: +directive]' -r
complete -c fy-yq -l xml-proc-inst-prefix -d 'What starts the key of a processing instruction [default: +p_]' -r
complete -c fy-yq -l lua-prefix -r
complete -c fy-yq -s j -l tojson -r -f -a "true\t''
false\t''"
complete -c fy-yq -l csv-auto-parse -d 'Read a cell of CSV that holds a YAML collection as that [default: true]' -r -f -a "true\t''
false\t''"
complete -c fy-yq -l tsv-auto-parse -d 'The same for TSV [default: true]' -r -f -a "true\t''
false\t''"
complete -c fy-yq -l properties-array-brackets -d 'Write an index in a property\'s name as [0]' -r -f -a "true\t''
false\t''"
complete -c fy-yq -l xml-keep-namespace -d 'Keep the namespace in a name [default: true]' -r -f -a "true\t''
false\t''"
complete -c fy-yq -l xml-raw-token -d 'Leave a namespace\'s prefix as it is written [default: true]' -r -f -a "true\t''
false\t''"
complete -c fy-yq -l xml-skip-directives -d 'Leave out directives' -r -f -a "true\t''
false\t''"
complete -c fy-yq -l xml-skip-proc-inst -d 'Leave out processing instructions' -r -f -a "true\t''
false\t''"
complete -c fy-yq -l xml-strict-mode -d 'Refuse a lone &, an unknown entity and an attribute without quotes' -r -f -a "true\t''
false\t''"
complete -c fy-yq -l lua-globals -r -f -a "true\t''
false\t''"
complete -c fy-yq -l json -d 'Read strict JSON, or JSON with comments; auto goes by the file\'s name' -r -f -a "no\t''
force\t''
comments\t''
auto\t''"
complete -c fy-yq -l csv-separator -d 'The character between the cells of a table; `\\t` is a tab [default: ,]' -r
complete -c fy-yq -l alias-limit -d 'The most nodes that a document\'s aliases may expand to, and 32 bytes for each in memory [default: 100000000]' -r
complete -c fy-yq -s f -l front-matter -d 'Read the YAML at the top of the first file; with process, print the rest after the results' -r -f -a "extract\t''
process\t''"
complete -c fy-yq -l threads -d 'Use at most N threads on large or many inputs [default: the cores available]' -r
complete -c fy-yq -s v -l verbose -r -f -a "true\t''
false\t''"
complete -c fy-yq -l install-links -d 'Make the fy-* links in DIR, by default beside this binary' -r -f -a "(__fish_complete_directories)"
complete -c fy-yq -l stand-in-for -d 'With --install-links, also make a link with the name of this tool, which it then hides' -r
complete -c fy-yq -l print-completions -d 'Print completions for every name' -r -f -a "bash\t''
zsh\t''
fish\t''"
complete -c fy-yq -l check -d 'Write nothing; name each file that would change, and exit with 3 if there is one'
complete -c fy-yq -l show-diff -d 'With --check, print what would change as a unified diff'
complete -c fy-yq -l yaml-1.1 -d 'Type scalars by YAML 1.1 where no directive says otherwise'
complete -c fy-yq -l yaml-1.2 -d 'Type scalars by the YAML 1.2 core schema, as is the default'
complete -c fy-yq -l yaml-1.3 -d 'Read YAML 1.3, whose draft rules are those of 1.2'
complete -c fy-yq -l sloppy-flow-indentation -d 'Accept any indentation inside brackets and quotes'
complete -c fy-yq -l allow-duplicate-keys -d 'Keep a key that a mapping has twice'
complete -c fy-yq -l disable-depth-limit -d 'Accept nesting deeper than 1,024 levels'
complete -c fy-yq -s q -l quiet -d 'Print no warnings'
complete -c fy-yq -s h -l help -d 'Print this help'
complete -c fy-yq -s V -l version -d 'Print the version'
complete -c fy-yq -l print-man -d 'Print the man page of the name or mode in use'
complete -c fy-jq -s L -l library-path -d 'Search DIR for modules, and not ~/.jq' -r -f -a "(__fish_complete_directories)"
complete -c fy-jq -l arg -d 'Set $NAME to a string' -r
complete -c fy-jq -l argjson -d 'Set $NAME to a JSON value' -r
complete -c fy-jq -l slurpfile -d 'Set $NAME to an array of a file\'s documents' -r -F
complete -c fy-jq -l rawfile -d 'Set $NAME to a file\'s text' -r -F
complete -c fy-jq -s o -l output-format -d 'The format of the results [default: that of the input]' -r -f -a "yaml\t''
json\t''"
complete -c fy-jq -l indent -d 'Indent by N spaces, or with -1 by tabs' -r
complete -c fy-jq -l split -d 'Write each result to the file that the program NAME gives for it' -r
complete -c fy-jq -l glob -d 'In a folder, take the files that match PATTERN [default: *.yaml and *.yml]' -r
complete -c fy-jq -l exclude -d 'In a folder, leave out the files and folders that match PATTERN' -r
complete -c fy-jq -l json -d 'Read strict JSON, or JSON with comments; auto goes by the file\'s name' -r -f -a "no\t''
force\t''
comments\t''
auto\t''"
complete -c fy-jq -l csv-separator -d 'The character between the cells of a table; `\\t` is a tab [default: ,]' -r
complete -c fy-jq -l alias-limit -d 'The most nodes that a document\'s aliases may expand to, and 32 bytes for each in memory [default: 100000000]' -r
complete -c fy-jq -l threads -d 'Use at most N threads on large or many inputs [default: the cores available]' -r
complete -c fy-jq -l install-links -d 'Make the fy-* links in DIR, by default beside this binary' -r -f -a "(__fish_complete_directories)"
complete -c fy-jq -l stand-in-for -d 'With --install-links, also make a link with the name of this tool, which it then hides' -r
complete -c fy-jq -l print-completions -d 'Print completions for every name' -r -f -a "bash\t''
zsh\t''
fish\t''"
complete -c fy-jq -s n -l null-input -d 'Run the program once, on null; `input` and `inputs` read the files'
complete -c fy-jq -s s -l slurp -d 'Run it once, on an array of all documents'
complete -c fy-jq -s R -l raw-input -d 'Read each line as a string, or with -s all of the input'
complete -c fy-jq -l stream -d 'Read each document as its events, [PATH, LEAF] and [PATH]'
complete -c fy-jq -l stream-errors -d 'Like --stream, with [MESSAGE, PATH] for an error in JSON'
complete -c fy-jq -l seq -d 'Read and write application/json-seq, and pass over a broken text'
complete -c fy-jq -s f -l from-file -d 'Take FILTER as the name of a file that holds the program'
complete -c fy-jq -s e -l exit-status -d 'Exit with 3 if the last result is null, false or missing'
complete -c fy-jq -s V -d 'Print the version, as in jq'
complete -c fy-jq -l build-configuration -d 'Print the system that this was built for'
complete -c fy-jq -l args -d 'Put the operands that follow into $ARGS.positional, rather than read them as files'
complete -c fy-jq -l jsonargs -d 'Like --args, for operands that are JSON values'
complete -c fy-jq -s P -l pretty-print -d 'Print YAML in block style, without needless quotes'
complete -c fy-jq -s c -l compact-output -d 'Print JSON, a result a line'
complete -c fy-jq -s r -l raw-output -d 'Print a string without quotes, in JSON too'
complete -c fy-jq -s j -l join-output -d 'Like -r, with no line break after a result'
complete -c fy-jq -l raw-output0 -d 'Like -r, with a NUL after each result'
complete -c fy-jq -s a -l ascii-output -d 'Print JSON, with an escape for each character outside ASCII'
complete -c fy-jq -l unbuffered -d 'Write each result out at once'
complete -c fy-jq -s b -l binary -d 'jq\'s switch for Windows; line breaks are never translated here'
complete -c fy-jq -s S -l sort-keys -d 'Sort the keys of each object'
complete -c fy-jq -l strip-tags -d 'Give no warning about the tags that JSON output drops'
complete -c fy-jq -l tab -d 'Print JSON, indented by tabs'
complete -c fy-jq -s C -l color-output -d 'Colour the output, on a terminal or not'
complete -c fy-jq -s M -l monochrome-output -d 'Do not colour the output'
complete -c fy-jq -l check -d 'Write nothing; name each file that would change, and exit with 3 if there is one'
complete -c fy-jq -l show-diff -d 'With --check, print what would change as a unified diff'
complete -c fy-jq -l overwrite -d 'Let --split replace files that hold other text'
complete -c fy-jq -s i -l in-place -d 'Write each file\'s results back to it'
complete -c fy-jq -l with-filename -d 'Start each line of a result with the name of its file'
complete -c fy-jq -l front-matter -d 'Read only the YAML between two `---` lines at the top, as is done for Markdown files'
complete -c fy-jq -l yaml-1.1 -d 'Type scalars by YAML 1.1 where no directive says otherwise'
complete -c fy-jq -l yaml-1.2 -d 'Type scalars by the YAML 1.2 core schema, as is the default'
complete -c fy-jq -l yaml-1.3 -d 'Read YAML 1.3, whose draft rules are those of 1.2'
complete -c fy-jq -l sloppy-flow-indentation -d 'Accept any indentation inside brackets and quotes'
complete -c fy-jq -l allow-duplicate-keys -d 'Keep a key that a mapping has twice'
complete -c fy-jq -l disable-depth-limit -d 'Accept nesting deeper than 1,024 levels'
complete -c fy-jq -s q -l quiet -d 'Print no warnings'
complete -c fy-jq -s v -l version -d 'Print the version'
complete -c fy-jq -s h -l help -d 'Print this help'
complete -c fy-jq -l print-man -d 'Print the man page of the name or mode in use'
complete -c fy-fmt -l indent -d 'Indent by N spaces [default: as configured, or as the file does first]' -r
complete -c fy-fmt -l sequences -d 'Where a `-` stands under its key [default: as configured, or indented]' -r -f -a "indented\t''
flush\t''"
complete -c fy-fmt -l glob -d 'In a folder, take the files that match PATTERN [default: *.yaml and *.yml]' -r
complete -c fy-fmt -l exclude -d 'In a folder, leave out the files and folders that match PATTERN' -r
complete -c fy-fmt -l json -d 'Read strict JSON, or JSON with comments; auto goes by the file\'s name' -r -f -a "no\t''
force\t''
comments\t''
auto\t''"
complete -c fy-fmt -l csv-separator -d 'The character between the cells of a table; `\\t` is a tab [default: ,]' -r
complete -c fy-fmt -l alias-limit -d 'The most nodes that a document\'s aliases may expand to, and 32 bytes for each in memory [default: 100000000]' -r
complete -c fy-fmt -l threads -d 'Use at most N threads on large or many inputs [default: the cores available]' -r
complete -c fy-fmt -l install-links -d 'Make the fy-* links in DIR, by default beside this binary' -r -f -a "(__fish_complete_directories)"
complete -c fy-fmt -l stand-in-for -d 'With --install-links, also make a link with the name of this tool, which it then hides' -r
complete -c fy-fmt -l print-completions -d 'Print completions for every name' -r -f -a "bash\t''
zsh\t''
fish\t''"
complete -c fy-fmt -l check -d 'Write nothing; name each file that would change, and exit with 3 if there is one'
complete -c fy-fmt -l show-diff -d 'With --check, print what would change as a unified diff'
complete -c fy-fmt -s i -l in-place -d 'Replace each file with the result; a join replaces its first file'
complete -c fy-fmt -l front-matter -d 'Read only the YAML between two `---` lines at the top, as is done for Markdown files'
complete -c fy-fmt -l yaml-1.1 -d 'Type scalars by YAML 1.1 where no directive says otherwise'
complete -c fy-fmt -l yaml-1.2 -d 'Type scalars by the YAML 1.2 core schema, as is the default'
complete -c fy-fmt -l yaml-1.3 -d 'Read YAML 1.3, whose draft rules are those of 1.2'
complete -c fy-fmt -l sloppy-flow-indentation -d 'Accept any indentation inside brackets and quotes'
complete -c fy-fmt -l allow-duplicate-keys -d 'Keep a key that a mapping has twice'
complete -c fy-fmt -l disable-depth-limit -d 'Accept nesting deeper than 1,024 levels'
complete -c fy-fmt -s q -l quiet -d 'Print no warnings'
complete -c fy-fmt -s v -l version -d 'Print the version'
complete -c fy-fmt -s h -l help -d 'Print this help'
complete -c fy-fmt -l print-man -d 'Print the man page of the name or mode in use'
complete -c fy-lint -s c -l config-file -d 'Read the configuration from FILE [default: the nearest .yamllint]' -r -F
complete -c fy-lint -s d -l config-data -d 'The configuration itself, or the name of one to extend, such as relaxed' -r
complete -c fy-lint -s f -l format -d 'How problems are listed; auto goes by the terminal and GitHub\'s variables' -r -f -a "parsable\t''
standard\t''
colored\t''
github\t''
auto\t''"
complete -c fy-lint -l report -d 'Give problems as fy-validate does, in place of --format' -r -f -a "text\t''
json\t''
github\t''
sarif\t''"
complete -c fy-lint -l glob -d 'In a folder, take the files that match PATTERN [default: *.yaml and *.yml]' -r
complete -c fy-lint -l exclude -d 'In a folder, leave out the files and folders that match PATTERN' -r
complete -c fy-lint -l threads -d 'Use at most N threads on large or many inputs [default: the cores available]' -r
complete -c fy-lint -l install-links -d 'Make the fy-* links in DIR, by default beside this binary' -r -f -a "(__fish_complete_directories)"
complete -c fy-lint -l stand-in-for -d 'With --install-links, also make a link with the name of this tool, which it then hides' -r
complete -c fy-lint -l print-completions -d 'Print completions for every name' -r -f -a "bash\t''
zsh\t''
fish\t''"
complete -c fy-lint -l list-files -d 'Print the files that would be checked'
complete -c fy-lint -s s -l strict -d 'Exit with 2 if there are warnings and no errors'
complete -c fy-lint -l no-warnings -d 'List only the errors'
complete -c fy-lint -l front-matter -d 'Check only the YAML between two `---` lines at the top, as is done for Markdown files'
complete -c fy-lint -l disable-depth-limit -d 'Accept nesting deeper than 1,024 levels'
complete -c fy-lint -l print-rules -d 'Print each rule with its options and an example'
complete -c fy-lint -l check -d 'Write nothing; name each file that would change, and exit with 3 if there is one'
complete -c fy-lint -l show-diff -d 'With --check, print what would change as a unified diff'
complete -c fy-lint -l fix -d 'Mend in place what can be mended safely, and report the rest'
complete -c fy-lint -s q -l quiet -d 'Print no warnings'
complete -c fy-lint -s v -l version -d 'Print the version'
complete -c fy-lint -s h -l help -d 'Print this help'
complete -c fy-lint -l print-man -d 'Print the man page of the name or mode in use'
complete -c fy-validate -l schema -d 'A JSON Schema, the Kubernetes OpenAPI document, or a file or folder of CustomResourceDefinitions' -r -F
complete -c fy-validate -l catalog -d 'Choose schemas by file name, from a catalog in SchemaStore\'s format' -r -F
complete -c fy-validate -l schema-map -d 'Read the schemas whose address starts with URL from FOLDER' -r
complete -c fy-validate -l report -d 'How errors are given; all but text go to standard output' -r -f -a "text\t''
json\t''
github\t''
sarif\t''"
complete -c fy-validate -l glob -d 'In a folder, take the files that match PATTERN [default: *.yaml and *.yml]' -r
complete -c fy-validate -l exclude -d 'In a folder, leave out the files and folders that match PATTERN' -r
complete -c fy-validate -l json -d 'Read strict JSON, or JSON with comments; auto goes by the file\'s name' -r -f -a "no\t''
force\t''
comments\t''
auto\t''"
complete -c fy-validate -l csv-separator -d 'The character between the cells of a table; `\\t` is a tab [default: ,]' -r
complete -c fy-validate -l alias-limit -d 'The most nodes that a document\'s aliases may expand to, and 32 bytes for each in memory [default: 100000000]' -r
complete -c fy-validate -l threads -d 'Use at most N threads on large or many inputs [default: the cores available]' -r
complete -c fy-validate -l install-links -d 'Make the fy-* links in DIR, by default beside this binary' -r -f -a "(__fish_complete_directories)"
complete -c fy-validate -l stand-in-for -d 'With --install-links, also make a link with the name of this tool, which it then hides' -r
complete -c fy-validate -l print-completions -d 'Print completions for every name' -r -f -a "bash\t''
zsh\t''
fish\t''"
complete -c fy-validate -l download -d 'Download the schemas that files name'
complete -c fy-validate -l require-schema -d 'Make a document with no schema an error'
complete -c fy-validate -l front-matter -d 'Read only the YAML between two `---` lines at the top, as is done for Markdown files'
complete -c fy-validate -l yaml-1.1 -d 'Type scalars by YAML 1.1 where no directive says otherwise'
complete -c fy-validate -l yaml-1.2 -d 'Type scalars by the YAML 1.2 core schema, as is the default'
complete -c fy-validate -l yaml-1.3 -d 'Read YAML 1.3, whose draft rules are those of 1.2'
complete -c fy-validate -l sloppy-flow-indentation -d 'Accept any indentation inside brackets and quotes'
complete -c fy-validate -l allow-duplicate-keys -d 'Keep a key that a mapping has twice'
complete -c fy-validate -l disable-depth-limit -d 'Accept nesting deeper than 1,024 levels'
complete -c fy-validate -s q -l quiet -d 'Print no warnings'
complete -c fy-validate -s v -l version -d 'Print the version'
complete -c fy-validate -s h -l help -d 'Print this help'
complete -c fy-validate -l print-man -d 'Print the man page of the name or mode in use'
complete -c fy-lsp -l schema -d 'A JSON Schema, the Kubernetes OpenAPI document, or a file or folder of CustomResourceDefinitions' -r -F
complete -c fy-lsp -l catalog -d 'Choose schemas by file name, from a catalog in SchemaStore\'s format' -r -F
complete -c fy-lsp -l schema-map -d 'Read the schemas whose address starts with URL from FOLDER' -r
complete -c fy-lsp -l clientProcessId -r
complete -c fy-lsp -l json -d 'Read strict JSON, or JSON with comments; auto goes by the file\'s name' -r -f -a "no\t''
force\t''
comments\t''
auto\t''"
complete -c fy-lsp -l csv-separator -d 'The character between the cells of a table; `\\t` is a tab [default: ,]' -r
complete -c fy-lsp -l alias-limit -d 'The most nodes that a document\'s aliases may expand to, and 32 bytes for each in memory [default: 100000000]' -r
complete -c fy-lsp -l threads -d 'Use at most N threads on large or many inputs [default: the cores available]' -r
complete -c fy-lsp -l install-links -d 'Make the fy-* links in DIR, by default beside this binary' -r -f -a "(__fish_complete_directories)"
complete -c fy-lsp -l stand-in-for -d 'With --install-links, also make a link with the name of this tool, which it then hides' -r
complete -c fy-lsp -l print-completions -d 'Print completions for every name' -r -f -a "bash\t''
zsh\t''
fish\t''"
complete -c fy-lsp -l download -d 'Download the schemas that files name'
complete -c fy-lsp -l require-schema -d 'Make a document with no schema an error'
complete -c fy-lsp -l stdio
complete -c fy-lsp -l front-matter -d 'Read only the YAML between two `---` lines at the top, as is done for Markdown files'
complete -c fy-lsp -l yaml-1.1 -d 'Type scalars by YAML 1.1 where no directive says otherwise'
complete -c fy-lsp -l yaml-1.2 -d 'Type scalars by the YAML 1.2 core schema, as is the default'
complete -c fy-lsp -l yaml-1.3 -d 'Read YAML 1.3, whose draft rules are those of 1.2'
complete -c fy-lsp -l sloppy-flow-indentation -d 'Accept any indentation inside brackets and quotes'
complete -c fy-lsp -l allow-duplicate-keys -d 'Keep a key that a mapping has twice'
complete -c fy-lsp -l disable-depth-limit -d 'Accept nesting deeper than 1,024 levels'
complete -c fy-lsp -s q -l quiet -d 'Print no warnings'
complete -c fy-lsp -s v -l version -d 'Print the version'
complete -c fy-lsp -s h -l help -d 'Print this help'
complete -c fy-lsp -l print-man -d 'Print the man page of the name or mode in use'
complete -c fy-diff -l ignore -d 'Leave out what the ypath expression PATH matches in either file' -r
complete -c fy-diff -l report -d 'Write for people, a line of JSON for each change, or an RFC 6902 patch' -r -f -a "text\t''
json\t''
patch\t''"
complete -c fy-diff -s C -l color -d 'Colour the report; auto means on a terminal or in git\'s pager, unless NO_COLOR is set' -r -f -a "on\t''
off\t''
auto\t''"
complete -c fy-diff -l glob -d 'In a folder, take the files that match PATTERN [default: *.yaml and *.yml]' -r
complete -c fy-diff -l exclude -d 'In a folder, leave out the files and folders that match PATTERN' -r
complete -c fy-diff -l json -d 'Read strict JSON, or JSON with comments; auto goes by the file\'s name' -r -f -a "no\t''
force\t''
comments\t''
auto\t''"
complete -c fy-diff -l csv-separator -d 'The character between the cells of a table; `\\t` is a tab [default: ,]' -r
complete -c fy-diff -l alias-limit -d 'The most nodes that a document\'s aliases may expand to, and 32 bytes for each in memory [default: 100000000]' -r
complete -c fy-diff -l threads -d 'Use at most N threads on large or many inputs [default: the cores available]' -r
complete -c fy-diff -l install-links -d 'Make the fy-* links in DIR, by default beside this binary' -r -f -a "(__fish_complete_directories)"
complete -c fy-diff -l stand-in-for -d 'With --install-links, also make a link with the name of this tool, which it then hides' -r
complete -c fy-diff -l print-completions -d 'Print completions for every name' -r -f -a "bash\t''
zsh\t''
fish\t''"
complete -c fy-diff -l ignore-order -d 'Take no notice of the order of items and documents'
complete -c fy-diff -l exit-status -d 'Exit with 3 if there is a difference, or with 1 under git'
complete -c fy-diff -l front-matter -d 'Read only the YAML between two `---` lines at the top, as is done for Markdown files'
complete -c fy-diff -l yaml-1.1 -d 'Type scalars by YAML 1.1 where no directive says otherwise'
complete -c fy-diff -l yaml-1.2 -d 'Type scalars by the YAML 1.2 core schema, as is the default'
complete -c fy-diff -l yaml-1.3 -d 'Read YAML 1.3, whose draft rules are those of 1.2'
complete -c fy-diff -l sloppy-flow-indentation -d 'Accept any indentation inside brackets and quotes'
complete -c fy-diff -l allow-duplicate-keys -d 'Keep a key that a mapping has twice'
complete -c fy-diff -l disable-depth-limit -d 'Accept nesting deeper than 1,024 levels'
complete -c fy-diff -s q -l quiet -d 'Print no warnings'
complete -c fy-diff -s v -l version -d 'Print the version'
complete -c fy-diff -s h -l help -d 'Print this help'
complete -c fy-diff -l print-man -d 'Print the man page of the name or mode in use'
complete -c fy-merge -l name -d 'The file\'s own name, which says how it is read; git gives it as %P' -r -F
complete -c fy-merge -l marker-size -d 'The length of conflict markers; git gives it as %L [default: 7]' -r
complete -c fy-merge -l json -d 'Read strict JSON, or JSON with comments; auto goes by the file\'s name' -r -f -a "no\t''
force\t''
comments\t''
auto\t''"
complete -c fy-merge -l csv-separator -d 'The character between the cells of a table; `\\t` is a tab [default: ,]' -r
complete -c fy-merge -l alias-limit -d 'The most nodes that a document\'s aliases may expand to, and 32 bytes for each in memory [default: 100000000]' -r
complete -c fy-merge -l threads -d 'Use at most N threads on large or many inputs [default: the cores available]' -r
complete -c fy-merge -l install-links -d 'Make the fy-* links in DIR, by default beside this binary' -r -f -a "(__fish_complete_directories)"
complete -c fy-merge -l stand-in-for -d 'With --install-links, also make a link with the name of this tool, which it then hides' -r
complete -c fy-merge -l print-completions -d 'Print completions for every name' -r -f -a "bash\t''
zsh\t''
fish\t''"
complete -c fy-merge -s i -l in-place -d 'Write the result to OURS'
complete -c fy-merge -l front-matter -d 'Read only the YAML between two `---` lines at the top, as is done for Markdown files'
complete -c fy-merge -l yaml-1.1 -d 'Type scalars by YAML 1.1 where no directive says otherwise'
complete -c fy-merge -l yaml-1.2 -d 'Type scalars by the YAML 1.2 core schema, as is the default'
complete -c fy-merge -l yaml-1.3 -d 'Read YAML 1.3, whose draft rules are those of 1.2'
complete -c fy-merge -l sloppy-flow-indentation -d 'Accept any indentation inside brackets and quotes'
complete -c fy-merge -l allow-duplicate-keys -d 'Keep a key that a mapping has twice'
complete -c fy-merge -l disable-depth-limit -d 'Accept nesting deeper than 1,024 levels'
complete -c fy-merge -s q -l quiet -d 'Print no warnings'
complete -c fy-merge -s v -l version -d 'Print the version'
complete -c fy-merge -s h -l help -d 'Print this help'
complete -c fy-merge -l print-man -d 'Print the man page of the name or mode in use'
