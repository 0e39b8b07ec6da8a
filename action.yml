name: pairofcleats check
description: Fails a pull request or push that breaks the public API, an import or the index.

inputs:
  base:
    description: The revision to compare HEAD with. By default, the pull request's target or the commit before the push.
  fail-on:
    description: The least level that fails the job (error, warning, info or never). By default, error.
  baseline:
    description: A file of accepted findings.
  working-directory:
    description: The folder of the checkout. By default, the workspace, or else the only checkout directly in it.
  comment:
    description: Whether to keep one comment on the pull request up to date (true or false). The job needs the permission to write to pull requests.
    default: "false"
  comment-key:
    description: A name that gives this step a comment of its own, where a job or its matrix checks one folder several times.
  token:
    description: The token that writes the comment. By default, the job's own.
    default: ${{ github.token }}
  sarif:
    description: A file to write the findings to as SARIF, also when the check fails. A relative path starts at the workspace.

runs:
  using: composite
  steps:
    - id: python
      uses: actions/setup-python@v5
      with:
        python-version: "3.12"
        update-environment: false
    - shell: bash
      env:
        PYTHON: ${{ steps.python.outputs.python-path }}
      run: |
        "$PYTHON" -m venv "$RUNNER_TEMP/pairofcleats"
        "$RUNNER_TEMP"/pairofcleats/[bS]*/pip install --quiet "$GITHUB_ACTION_PATH"
    # Inputs pass through the environment, so that no branch name can become shell code.
    - shell: bash
      env:
        BASE: ${{ inputs.base }}
        FAIL_ON: ${{ inputs.fail-on }}
        BASELINE: ${{ inputs.baseline }}
        CHECKOUT: ${{ inputs.working-directory }}
        COMMENT: ${{ inputs.comment }}
        COMMENT_KEY: ${{ inputs.comment-key }}
        GITHUB_TOKEN: ${{ inputs.comment == 'true' && inputs.token || '' }}
        SARIF: ${{ inputs.sarif }}
      run: |
        case $COMMENT in
          true | True | TRUE) ;;
          false | False | FALSE | "") COMMENT= COMMENT_KEY= ;;
          *) echo '::error::The input "comment" must be true or false.'; exit 2 ;;
        esac
        case $SARIF in "" | /* | [A-Za-z]:*) ;; *) SARIF=$PWD/$SARIF ;; esac
        if [ -z "$CHECKOUT" ] && [ ! -e .git ]; then
          found=(./*/.git)
          if [ ${#found[@]} = 1 ] && [ -e "${found[0]}" ]; then CHECKOUT=${found[0]%/.git}; fi
        fi
        cd -- "${CHECKOUT:-.}" || exit 2
        "$RUNNER_TEMP"/pairofcleats/[bS]*/pairofcleats check --ci ${BASE:+"git:$BASE...HEAD"} \
          ${FAIL_ON:+"--fail-on=$FAIL_ON"} ${BASELINE:+"--baseline=$BASELINE"} \
          ${COMMENT:+--comment} ${COMMENT_KEY:+"--comment-key=$COMMENT_KEY"} ${SARIF:+"--sarif=$SARIF"}
